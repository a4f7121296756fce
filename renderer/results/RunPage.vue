<script setup lang="ts">
import { Delete, Document, Download } from '@element-plus/icons-vue';
import { ElAlert, ElButton, ElCheckbox, ElOption, ElSelect } from 'element-plus';
import { computed, onMounted, ref, shallowRef, watchEffect } from 'vue';
import type { RunSummary, StoredRun } from '../../app/api.ts';
import { formatNumber } from '../../solvers/model/format.ts';
import { modulusSurface } from '../../solvers/view/modulus-surface.ts';
import { call } from '../bridge.ts';
import { deleteRun, exportTo, perform } from '../commands.ts';
import CellRecovery from '../links/CellRecovery.vue';
import ChainView from '../links/ChainView.vue';
import { useWorkbench } from '../stores/workbench.ts';
import { shown } from '../viewport/shown.ts';
import ResultSections from './ResultSections.vue';
import RunComparison from './RunComparison.vue';
import RunTags from './RunTags.vue';

const { summary } = defineProps<{ summary: RunSummary }>();
const run = shallowRef<StoredRun>();
const workbench = useWorkbench();
const compared = ref<number>();
const others = computed(() => workbench.allRuns.filter(({ id }) => id !== summary.id));
const stiffness = computed(() => run.value?.result?.material?.stiffness);
const surface = computed(() => stiffness.value && modulusSurface(stiffness.value));
const showSurface = ref(false);
const exportFiles = () =>
  exportTo('Folder for the results', '', (path) => call('exportRun', { id: summary.id, path }));

watchEffect(() => {
  const { result, units = 'consistent' } = run.value ?? {};
  const surfaced = surface.value && (showSurface.value || result?.datasets.length === 0);
  shown.value = result && {
    units,
    datasets: surfaced ? [surface.value!] : result.datasets,
    curves: result.curves,
  };
});
onMounted(async () => (run.value = await call('readRun', { id: summary.id })));
</script>

<template>
  <section>
    <div class="row head">
      <h2>Run {{ summary.id }}</h2>
      <RunTags :run="summary" />
      <span class="grow" />
      <ElSelect
        v-if="others.length > 0"
        v-model="compared"
        class="compare"
        clearable
        placeholder="Compare with"
        aria-label="Compare with"
      >
        <ElOption v-for="{ id, label } in others" :key="id" :value="id" :label="label" />
      </ElSelect>
      <ElButton
        text
        :icon="Document"
        aria-label="Make a report"
        title="Make a report"
        @click="perform('newReport')"
      />
      <ElButton
        text
        :icon="Download"
        aria-label="Export results"
        title="Export tables, curves, fields and material cards"
        :disabled="!run?.result"
        @click="exportFiles"
      />
      <ElButton text :icon="Delete" aria-label="Delete run" title="Delete" @click="deleteRun(summary.id)" />
    </div>
    <template v-if="run">
      <div class="muted">
        {{ new Date(run.started).toLocaleString() }} · {{ formatNumber(run.seconds, 3) }} s · Weft
        {{ run.version }}
      </div>
      <ChainView />
      <ElAlert v-if="run.message" type="error" :closable="false" :title="run.message" />
      <ElAlert
        v-for="warning in run.result?.warnings"
        :key="warning"
        type="warning"
        :closable="false"
        :title="warning"
      />
      <RunComparison v-if="compared" :key="compared" :run="run" :other="compared" />
      <ResultSections v-if="run.result" :result="run.result" :units="run.units">
        <ElCheckbox
          v-if="surface && run.result.datasets.length > 0"
          v-model="showSurface"
          label="Show Young's modulus by direction"
        />
      </ResultSections>
      <CellRecovery :run="run" />
      <h3>Record</h3>
      <details>
        <summary>The model as it was run</summary>
        <pre>{{ run.input }}</pre>
      </details>
      <details :open="Boolean(run.message)">
        <summary>Log</summary>
        <pre aria-label="Log">{{ run.log }}</pre>
      </details>
    </template>
  </section>
</template>

<style scoped>
.head {
  gap: 4px;
}

.head h2 {
  white-space: nowrap;
}

.head .el-button {
  padding: 5px;
}

.compare {
  width: 150px;
}

pre {
  overflow: auto;
  font-size: 12px;
}
</style>
