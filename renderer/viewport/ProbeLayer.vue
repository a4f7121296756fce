<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed, watch } from 'vue';
import { formatterFor } from '../../solvers/model/format.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { Curve, Field } from '../../solvers/results.ts';
import CurveChart from '../results/CurveChart.vue';
import type { Drawing, Ray, Sample } from '../../solvers/view/drawing.ts';
import type { Legend } from '../../solvers/view/legend.ts';
import { awaited } from '../asynchronous.ts';
import { probed } from './shown.ts';

const LINE_SAMPLES = 80;

const { drawing, rays, extremes, project, field, legend, units, polar } = defineProps<{
  drawing: Drawing;
  /** The one or two places that were clicked. */
  rays: Ray[];
  extremes: boolean;
  /** From the scene to pixels. */
  project: (point: number[]) => number[];
  field: Pick<Field, 'label' | 'dimension' | 'categories'>;
  legend: Legend;
  units: UnitSystem;
  polar?: boolean;
}>();
defineEmits<{ clear: [] }>();

const picked = awaited(
  () => [drawing, rays] as const,
  async () => (await drawing.pick(rays)).filter((sample) => sample !== undefined),
);
const probes = computed(() => picked.value ?? []);
watch(probes, (own) => (probed.value = own.at(-1)?.position));
const peaks = awaited(
  () => (extremes && !field.categories ? drawing : undefined),
  (own) => own.extremes(),
);
const marks = computed(() => [
  ...(peaks.value ?? []).map((sample, i) => ({ ...sample, name: ['min', 'max'][i] })),
  ...probes.value.map((sample, i) => ({ ...sample, name: 'AB'[i] })),
]);

function valueOf({ value }: Sample): string {
  if (Number.isNaN(value)) return 'no value';
  return (
    field.categories?.[Math.round(value)] ?? `${legend.formatter.aligned(value)} ${legend.formatter.unit}`
  );
}

function placeOf({ position, place }: Sample): string {
  if (polar) return `along (${position.map((x) => (x / Math.hypot(...position)).toFixed(3)).join(', ')})`;
  const { aligned, unit } = formatterFor('length', units, Math.max(...position.map(Math.abs)));
  return `(${position.map((x) => aligned(x)).join(', ')}) ${unit}, ${place}`;
}

function styleOf({ point }: Sample) {
  const [x, y] = project(point);
  return { left: `${x}px`, top: `${y}px` };
}

/** The values on the surface that is seen between the two probes. A hole leaves a gap. */
async function profileBetween([from, to]: Sample[]): Promise<Curve> {
  const samples = await drawing.pick(
    Array.from({ length: LINE_SAMPLES + 1 }, (_, i) => ({
      origin: from.point.map((x, k) => x + (i / LINE_SAMPLES) * (to.point[k] - x)),
      direction: rays[rays.length - 1].direction,
    })),
  );
  const distanceOf = ({ position }: Sample) => Math.hypot(...position.map((x, k) => x - from.position[k]));
  const line = {
    label: 'A to B',
    x: samples.map((sample) => (sample ? distanceOf(sample) : NaN)),
    y: samples.map((sample) => sample?.value ?? NaN),
  };
  return {
    key: 'profile',
    label: 'Along the line',
    section: '',
    x: { label: 'Distance from A', dimension: 'length' },
    y: { label: field.label, dimension: field.dimension },
    series: [line],
  };
}

const profile = awaited(
  () =>
    probes.value.length === rays.length && rays.length > 1 && !field.categories && !polar
      ? probes.value
      : undefined,
  profileBetween,
);
</script>

<template>
  <span v-for="mark in marks" :key="mark.name" class="view-mark" :style="styleOf(mark)">{{ mark.name }}</span>
  <aside v-if="marks.length > 0" class="view-panel" aria-label="Probes">
    <div v-for="mark in marks" :key="mark.name" :aria-label="`Probe ${mark.name}`">
      <strong>{{ mark.name }}</strong> <output>{{ valueOf(mark) }}</output>
      <div class="muted">{{ placeOf(mark) }}</div>
    </div>
    <CurveChart v-if="profile" :curve="profile" :units="units" />
    <ElButton v-if="probes.length > 0" link type="primary" @click="$emit('clear')">Clear probes</ElButton>
  </aside>
</template>

<style scoped>
aside .chart {
  height: 170px;
}
</style>
