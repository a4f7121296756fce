<script setup lang="ts">
// From a place of the structure to the stresses in the cell of its material.
import { ElButton, ElInput, ElInputNumber, ElOption, ElSelect } from 'element-plus';
import { computed, ref, watch } from 'vue';
import type { StoredRun } from '../../app/api.ts';
import { analysisOfType } from '../../solvers/catalog.ts';
import { formatNumber } from '../../solvers/model/format.ts';
import { parseQuantity, unitLabel } from '../../solvers/model/units.ts';
import { call } from '../bridge.ts';
import { useWorkbench } from '../stores/workbench.ts';
import { probed, shownFrame } from '../viewport/shown.ts';

const { run } = defineProps<{ run: StoredRun }>();
const workbench = useWorkbench();
const needs = analysisOfType(run.analysis)?.placeBy ?? [];
const linked = run.result?.tables.some(({ key }) => key === 'linkedMaterials');
const typed = ref(needs.includes('ply') ? ['', ''] : ['', '', '']);
const ply = ref(1);
const face = ref<'bottom' | 'middle' | 'top'>('middle');
const ready = computed(() => !needs.includes('at') || (typed.value[0] && typed.value[1]));

watch(
  probed,
  (position) => position && (typed.value = typed.value.map((_, k) => formatNumber(position[k], 6))),
);

async function recover(): Promise<void> {
  const place = {
    ...(needs.includes('at') && {
      at: typed.value.map((text) => parseQuantity(text || 0, 'length', run.units)),
    }),
    ...(needs.includes('ply') && { ply: ply.value, face: face.value }),
  };
  await workbench.choose(await call('recoverCell', { run: run.id, place, shown: shownFrame.value }));
}
</script>

<template>
  <template v-if="linked && needs.length > 0">
    <h3>Inside the material</h3>
    <div v-if="needs.includes('at')" class="row">
      <ElInput v-for="(_, k) in typed" :key="k" v-model="typed[k]" :aria-label="`Place ${'xyz'[k]}`">
        <template #prefix>{{ 'xyz'[k] }}&nbsp;</template>
        <template #suffix>{{ unitLabel('length', run.units) }}</template>
      </ElInput>
    </div>
    <div class="row">
      <template v-if="needs.includes('ply')">
        Ply
        <ElInputNumber
          v-model="ply"
          class="short"
          :min="1"
          :precision="0"
          :value-on-clear="1"
          aria-label="Ply"
        />
        <ElSelect v-model="face" class="short" aria-label="Face">
          <ElOption v-for="own in ['bottom', 'middle', 'top']" :key="own" :value="own" />
        </ElSelect>
      </template>
      <span class="grow" />
      <ElButton :disabled="!ready" @click="recover">Show cell stresses</ElButton>
    </div>
    <div v-if="needs.includes('at')" class="muted">Click the picture to choose the place.</div>
  </template>
</template>

<style scoped>
.row {
  margin-bottom: 4px;
}

.short {
  width: 96px;
}
</style>
