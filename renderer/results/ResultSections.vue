<script setup lang="ts">
// Figures, tables, checks and curves under their headings. The slot stands after the first tables.
import { computed } from 'vue';
import { sectionsOf } from '../../solvers/model/presentation.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { Result } from '../../solvers/results.ts';
import CurveChart from './CurveChart.vue';
import TextTable from './TextTable.vue';

const { result, units } = defineProps<{ result: Omit<Result, 'datasets'>; units: UnitSystem }>();
const sections = computed(() => sectionsOf(result, units));
</script>

<template>
  <template v-for="{ title, tables, curves, checks } in sections" :key="title">
    <h3>{{ title }}</h3>
    <TextTable
      v-for="table in tables.filter(({ detail }) => !detail)"
      :key="table.title"
      :table="table"
      :section="title"
    />
    <slot v-if="title === sections[0].title" />
    <div v-for="{ label, passed } in checks" :key="label" class="check" :class="{ passed }">
      {{ passed ? '✓' : 'Failed:' }} {{ label }}
    </div>
    <details v-if="tables.some(({ detail }) => detail)">
      <summary>More figures</summary>
      <TextTable
        v-for="table in tables.filter(({ detail }) => detail)"
        :key="table.title"
        :table="table"
        :section="title"
      />
    </details>
    <details v-for="curve in curves" :key="curve.key" class="curve" :open="!curve.convergence">
      <summary>{{ curve.label }}</summary>
      <CurveChart :curve="curve" :units="units" />
    </details>
  </template>
</template>

<style scoped>
.check {
  margin-top: 6px;
  color: var(--el-color-danger);
  font-size: 12px;
}

.passed {
  color: var(--el-color-success-dark-2);
}
</style>
