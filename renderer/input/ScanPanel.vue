<script setup lang="ts">
import { ElButton, ElSlider } from 'element-plus';
import { computed, ref, watchEffect } from 'vue';
import { otsuThresholds } from '../../solvers/histogram.ts';
import { AXES } from '../../solvers/materials/voigt.ts';
import { isData } from '../../solvers/model/form-schema.ts';
import { formatNumber } from '../../solvers/model/format.ts';
import { categoryColour } from '../../solvers/view/colours.ts';
import { valueAt } from '../../solvers/model/path.ts';
import ItemForm from '../forms/ItemForm.vue';
import { useEditor } from '../stores/editor.ts';
import { usePreview } from '../stores/preview.ts';
import HistogramChart from './HistogramChart.vue';
import { bandsOf, withThresholds } from './thresholds.ts';

const MOST_BANDS = 8;

const [editor, preview] = [useEditor(), usePreview()];
const facts = computed(() => (preview.facts?.type === 'grid' ? preview.facts : undefined));
const bands = computed(() => bandsOf(editor.data?.regions));
const thresholds = computed(() =>
  bands.value.length > MOST_BANDS ? [] : bands.value.slice(1).map(({ low }) => low),
);
const colourAt = (value: number) =>
  categoryColour((bands.value.findLast(({ low }) => low <= value) ?? bands.value.at(0))?.index ?? 0);
const setThresholds = (values: number[]) => editor.set(...withThresholds(editor.data!, values));
const suggest = (phases: number) => setThresholds(otsuThresholds(facts.value!.histogram, phases - 1));

const crop = ref<number[][]>([]);
watchEffect(() => {
  crop.value = (facts.value?.whole ?? []).map((count, axis) => {
    const given = valueAt(editor.geometry, ['crop', AXES[axis]]);
    return Array.isArray(given) && given.length === 2 ? given.map(Number) : [0, count - 1];
  });
});

function saveCrop(): Promise<void> {
  const narrowed = crop.value.flatMap(([first, last], axis) =>
    last - first + 1 < facts.value!.whole[axis] ? [[AXES[axis], [first, last]]] : [],
  );
  return editor.set([['geometry', 'crop'], narrowed.length > 0 ? Object.fromEntries(narrowed) : undefined]);
}
</script>

<template>
  <template v-if="facts">
    <HistogramChart
      :histogram="facts.histogram"
      label="Voxels by grey value"
      :thresholds="thresholds"
      :colour-at="colourAt"
      @move="(i, value) => setThresholds(thresholds.with(i, value))"
    />
    <div class="row actions">
      <ElButton
        :disabled="bands.length >= Math.min(MOST_BANDS, facts.greys?.length ?? Infinity)"
        @click="suggest(bands.length + 1)"
        >Add a phase</ElButton
      >
      <ElButton :disabled="bands.length < 2 || bands.length > MOST_BANDS" @click="suggest(bands.length - 1)"
        >Remove a phase</ElButton
      >
      <ElButton :disabled="thresholds.length === 0" title="By Otsu's method" @click="suggest(bands.length)"
        >Suggest thresholds</ElButton
      >
    </div>
    <div v-for="{ key, index, region } in bands" :key="key" class="row band">
      <span class="swatch" :style="{ background: categoryColour(index) }" />
      <span class="range">{{ key }}</span>
      <ItemForm class="grow" :only="isData(region) ? ['regions', key, 'material'] : ['regions', key]" />
      <output class="share" :aria-label="`Share of ${key}`">{{
        facts.fractions?.[key] === undefined ? '' : `${formatNumber(100 * facts.fractions[key], 3)} %`
      }}</output>
    </div>
  </template>
  <h3>Voxel size and crop</h3>
  <div class="labelled">
    Voxel size
    <ItemForm :only="['geometry', 'spacing']" />
    <template v-for="(count, axis) in facts?.whole" :key="axis">
      <template v-if="count > 1">
        <span>{{ AXES[axis] }} from {{ crop[axis][0] }} to {{ crop[axis][1] }}</span>
        <ElSlider
          v-model="crop[axis]"
          class="slider"
          range
          :max="count - 1"
          :show-tooltip="false"
          :range-start-label="`First ${AXES[axis]}`"
          :range-end-label="`Last ${AXES[axis]}`"
          @change="saveCrop"
        />
      </template>
    </template>
  </div>
</template>

<style scoped>
.actions {
  margin: 4px 0 10px;
}

.band {
  margin: 3px 0;
}

.swatch {
  width: 12px;
  height: 12px;
}

.range {
  width: 120px;
}

.share {
  width: 60px;
  text-align: right;
}

.slider {
  padding: 0 8px;
}
</style>
