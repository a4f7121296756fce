<script setup lang="ts">
// The curve that a dataset's frames lie on, with the frame on show marked. A click shows the nearest frame.
import { computed } from 'vue';
import type { Dataset } from '../../solvers/results.ts';
import CurveChart from '../results/CurveChart.vue';
import type { ArraySource } from './arrays.ts';
import { shown } from './shown.ts';

const { dataset } = defineProps<{ dataset: Dataset<ArraySource> }>();
const index = defineModel<number>({ required: true });
const curve = computed(() => shown.value?.curves?.find(({ key }) => key === dataset.curve));
const stops = computed(() => dataset.frames.map(({ point }) => point));
</script>

<template>
  <div v-if="curve && shown" class="frame-curve">
    <CurveChart v-model="index" :curve="curve" :units="shown.units" :stops="stops" />
  </div>
</template>

<style scoped>
.frame-curve {
  padding: 4px 12px;
  border-top: 1px solid var(--line);
}

.frame-curve :deep(.chart) {
  height: 24vh;
}
</style>
