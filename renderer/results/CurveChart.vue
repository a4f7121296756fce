<script setup lang="ts">
import {
  Chart,
  Legend,
  LineElement,
  LinearScale,
  LogarithmicScale,
  PointElement,
  ScatterController,
  Tooltip,
} from 'chart.js';
import type { ChartDataset, ChartEvent, ChartOptions, TooltipItem } from 'chart.js';
import zoom from 'chartjs-plugin-zoom';
import { computed, onMounted, onUnmounted, useTemplateRef, watch } from 'vue';
import { formatNumber } from '../../solvers/model/format.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { Curve, CurvePoint } from '../../solvers/results.ts';
import { axisOf } from '../../solvers/view/captions.ts';
import { categoryColour } from '../../solvers/view/colours.ts';

Chart.register(
  ScatterController,
  LineElement,
  PointElement,
  LinearScale,
  LogarithmicScale,
  Legend,
  Tooltip,
  zoom,
);

const MARKER_RADIUS = 6;

const { curve, units, stops } = defineProps<{
  curve: Curve;
  units: UnitSystem;
  /** The points that a click chooses from. The chosen one is marked. */
  stops?: (CurvePoint | undefined)[];
}>();
const chosen = defineModel<number>();
const canvas = useTemplateRef('canvas');
let chart: Chart<'scatter'> | undefined;

function datasetsOf(): ChartDataset<'scatter'>[] {
  const [across, up] = [axisOf(curve, 'x', units).scale, axisOf(curve, 'y', units).scale];
  const lines = curve.series.map((line, i) => ({
    label: line.label,
    data: line.x.map((value, k) => ({ x: value / across, y: line.y[k] / up })),
    borderColor: categoryColour(i),
    backgroundColor: categoryColour(i),
    borderWidth: 1.5,
    borderDash: line.style === 'dashed' ? [5, 3] : [],
    pointRadius: line.x.length < 3 || line.style === 'points' ? 2 : 0,
    showLine: line.style !== 'points',
  }));
  const marks = (curve.marks ?? []).map(({ label, x, y }, i) => ({
    label,
    data: [{ x: x / across, y: y / up }],
    backgroundColor: categoryColour(lines.length + i),
    pointRadius: 4.5,
    order: -1,
  }));
  return [...lines, ...marks];
}

function scaleOf(name: 'x' | 'y') {
  const { title, scale } = axisOf(curve, name, units);
  const all = curve.equalAxes ? curve.series.flatMap(({ x, y }) => [...x, ...y]).filter(Number.isFinite) : [];
  return {
    type: curve[name].logarithmic ? ('logarithmic' as const) : ('linear' as const),
    title: { display: true, text: title },
    ticks: { maxTicksLimit: 7, callback: (value: string | number) => formatNumber(Number(value)) },
    grid: { color: '#8882' },
    ...(all.length > 0 && { suggestedMin: Math.min(...all) / scale, suggestedMax: Math.max(...all) / scale }),
  };
}

const describe = ({ dataset, parsed }: TooltipItem<'scatter'>) =>
  `${dataset.label}: ${formatNumber(parsed.x!)}, ${formatNumber(parsed.y!)}`;

const sizes = computed(() => ({ x: axisOf(curve, 'x', units).scale, y: axisOf(curve, 'y', units).scale }));

function pixelOf({ scales }: Chart, { x, y }: CurvePoint): CurvePoint {
  return { x: scales.x.getPixelForValue(x / sizes.value.x), y: scales.y.getPixelForValue(y / sizes.value.y) };
}

function chooseNearest({ x, y }: ChartEvent, _: unknown, drawn: Chart): void {
  const pixels = stops?.map((stop) => stop && pixelOf(drawn, stop)) ?? [];
  const gaps = pixels.map((pixel) => (pixel ? Math.hypot(pixel.x - x!, pixel.y - y!) : Infinity));
  if (gaps.some(Number.isFinite)) chosen.value = gaps.indexOf(Math.min(...gaps));
}

/** Drawn over the chart, and not as one of its series, so that moving it keeps the zoom. */
function drawMarker(drawn: Chart): void {
  const stop = stops?.at(chosen.value ?? 0);
  const pixel = stop && pixelOf(drawn, stop);
  if (!pixel || !drawn.isPointInArea(pixel)) return;
  const { ctx } = drawn;
  ctx.save();
  ctx.strokeStyle = getComputedStyle(drawn.canvas).getPropertyValue('--el-text-color-primary');
  ctx.lineWidth = 2;
  ctx.beginPath();
  ctx.arc(pixel.x, pixel.y, MARKER_RADIUS, 0, 2 * Math.PI);
  ctx.stroke();
  ctx.restore();
}

function plot(): void {
  const data = { datasets: datasetsOf() };
  const options: ChartOptions<'scatter'> = {
    animation: false,
    maintainAspectRatio: false,
    interaction: { intersect: false, mode: 'nearest' },
    onClick: chooseNearest,
    scales: { x: scaleOf('x'), y: scaleOf('y') },
    plugins: {
      legend: { display: data.datasets.length > 1, labels: { boxWidth: 10, boxHeight: 2 } },
      tooltip: { callbacks: { label: describe } },
      zoom: { zoom: { drag: { enabled: true, threshold: 4 } } },
    },
  };
  Chart.defaults.color = getComputedStyle(canvas.value!).color;
  // A canvas in main memory never waits for the graphics card, which the viewport may be keeping busy.
  if (chart) Object.assign(chart, { data, options }).update();
  else
    chart = new Chart(canvas.value!.getContext('2d', { willReadFrequently: true })!, {
      type: 'scatter',
      data,
      options,
      plugins: [{ id: 'marker', afterDatasetsDraw: drawMarker }],
    });
}

onMounted(plot);
watch([() => curve, () => units], plot, { flush: 'post', deep: true });
watch(chosen, () => chart?.draw());
onUnmounted(() => chart?.destroy());
</script>

<template>
  <div
    class="chart"
    :class="{ square: curve.equalAxes }"
    title="Drag to zoom, and double-click to see all"
    @dblclick="chart?.resetZoom()"
  >
    <canvas ref="canvas" class="muted" role="img" :aria-label="curve.label" />
  </div>
  <div v-if="curve.note" class="muted">{{ curve.note }}</div>
</template>

<style scoped>
.chart {
  position: relative;
  height: 220px;
}

.square {
  width: 360px;
  height: 370px;
}
</style>
