<script setup lang="ts">
import {
  ElButton,
  ElDialog,
  ElInput,
  ElOption,
  ElOptionGroup,
  ElRadio,
  ElRadioGroup,
  ElSelect,
} from 'element-plus';
import { computed, ref, watch } from 'vue';
import { analyses, analysisOfType } from '../../solvers/catalog.ts';
import { createItem } from '../commands.ts';
import ExampleGallery from '../components/ExampleGallery.vue';
import { GEOMETRIES, shapesFor, templateText } from './templates.ts';

const FAMILIES = Map.groupBy(analyses, ({ family }) => family);

const emit = defineEmits<{ close: [] }>();
const name = ref('');
const shape = ref('Plate');
const type = ref('static');
const shapes = computed(() => shapesFor(type.value));
const title = computed(() => analysisOfType(type.value)!.title);
watch(shapes, (offered) => (shape.value = offered[0] ?? 'Plate'));

function create(): Promise<void> {
  const own = name.value.trim() || shape.value;
  emit('close');
  return createItem({ kind: 'model', name: own, text: templateText(own, shape.value, type.value) });
}
</script>

<template>
  <ElDialog :model-value="true" title="New model" width="500" @close="emit('close')">
    <div class="labelled">
      Analysis
      <ElSelect v-model="type" aria-label="Analysis">
        <ElOptionGroup v-for="[family, members] in FAMILIES" :key="family" :label="family">
          <ElOption
            v-for="analysis in members"
            :key="analysis.type"
            :value="analysis.type"
            :label="analysis.title"
          />
        </ElOptionGroup>
      </ElSelect>
      <template v-if="shapes.length > 0">
        Name
        <ElInput
          v-model="name"
          aria-label="Name"
          :placeholder="shape"
          :maxlength="200"
          @keydown.enter="create"
        />
        Geometry
        <ElRadioGroup v-model="shape" class="shapes" aria-label="Geometry">
          <ElRadio v-for="own in shapes" :key="own" :value="own"
            ><span class="shape">{{ own }}</span>
            <span class="muted">{{ GEOMETRIES[own].help }}</span></ElRadio
          >
        </ElRadioGroup>
      </template>
    </div>
    <p v-if="shapes.length > 0" class="muted">For a scan or a mesh, use Import.</p>
    <template v-else>
      <p class="muted">Start from an example, and change it.</p>
      <ExampleGallery :analysis="title" @chosen="emit('close')" />
    </template>
    <template #footer>
      <ElButton @click="emit('close')">Cancel</ElButton>
      <ElButton v-if="shapes.length > 0" type="primary" @click="create">Create</ElButton>
    </template>
  </ElDialog>
</template>

<style scoped>
.shapes {
  display: grid;
}

.shape {
  display: inline-block;
  width: 100px;
}
</style>
