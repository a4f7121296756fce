<script setup lang="ts">
import { computed } from 'vue';
import { titleOf } from '../../solvers/model/form-schema.ts';
import { formatNumber, formatterFor } from '../../solvers/model/format.ts';
import ItemForm from '../forms/ItemForm.vue';
import { drawsItself, sizeFields } from '../forms/schemas.ts';
import ResultSections from '../results/ResultSections.vue';
import { useEditor } from '../stores/editor.ts';
import { usePreview } from '../stores/preview.ts';
import HistogramChart from './HistogramChart.vue';

const [editor, preview] = [useEditor(), usePreview()];
const facts = computed(() => (preview.facts?.type === 'mesh' ? preview.facts : undefined));
const controls = computed(() => sizeFields(editor.data));

function describeBox(lengths: number[]): string {
  const { format, unit } = formatterFor('length', editor.units, Math.max(...lengths));
  return `${lengths.filter(Boolean).map(format).join(' × ')} ${unit}`;
}
</script>

<template>
  <div class="labelled">
    <template v-for="[key, schema] in controls" :key="key">
      {{ titleOf(key, schema) }}
      <ItemForm :only="['geometry', key]" />
    </template>
  </div>
  <ResultSections v-if="preview.picture && !drawsItself(editor.data)" v-bind="preview.picture" />
  <template v-if="facts">
    <h3>Counts</h3>
    <div class="labelled" aria-label="Counts">
      Elements <span>{{ facts.cells }} ({{ facts.cellName }})</span> Nodes
      <span>{{ facts.nodes }}</span> Bounding box <span>{{ describeBox(facts.lengths) }}</span> Worst quality
      <span>{{ formatNumber(facts.worstQuality, 2) }}</span>
    </div>
    <h3>Quality</h3>
    <HistogramChart :histogram="facts.quality" label="Elements by quality" />
    <p class="muted">
      1 is a regular element, and 0 a flat one. The field Quality shows where the poor ones are.
    </p>
  </template>
</template>
