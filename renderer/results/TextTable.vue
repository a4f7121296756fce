<script setup lang="ts">
import { CopyDocument } from '@element-plus/icons-vue';
import { ElButton, ElMessage, ElPagination } from 'element-plus';
import { computed, ref } from 'vue';
import type { TextTable } from '../../solvers/model/presentation.ts';
import { tableAsTabs } from './clipboard.ts';
import { sortedRows, type Sorting } from './sorting.ts';

const PAGE_ROWS = 100;

const { table, section } = defineProps<{ table: TextTable; section: string }>();
/** Short rows stand beside their title. */
const inline = computed(() => table.single && table.rows[0].length <= 3 && table.title !== section);

const sortable = computed(() => !table.rowLabels && table.rows.length > 2);
const sorting = ref<Sorting>();
const page = ref(1);
const order = computed(() => sortedRows(table, sorting.value));
const listed = computed(() => order.value.slice(PAGE_ROWS * (page.value - 1), PAGE_ROWS * page.value));
const wayOf = (column: number) =>
  sorting.value?.column !== column ? undefined : sorting.value.descending ? 'descending' : 'ascending';

/** Up, then down, then as it was. */
function sortBy(column: number): void {
  sorting.value =
    wayOf(column) === 'descending' ? undefined : { column, descending: wayOf(column) === 'ascending' };
  page.value = 1;
}

async function copy(): Promise<void> {
  await navigator.clipboard.writeText(tableAsTabs({ ...table, rows: order.value.map((i) => table.rows[i]) }));
  ElMessage.success(`Copied "${table.title}".`);
}
</script>

<template>
  <div class="block" :class="{ row: inline, untitled: table.title === section }">
    <div v-if="table.title !== section" class="grow">
      {{ table.title }} <span v-if="table.unit" class="muted">{{ table.unit }}</span>
    </div>
    <ElButton
      v-if="table.rows.length > 1"
      class="copy"
      link
      :icon="CopyDocument"
      aria-label="Copy table"
      title="Copy for a spreadsheet"
      @click="copy"
    />
    <table :aria-label="table.title" :class="{ inline }">
      <thead v-if="table.header">
        <tr>
          <td v-if="table.rowLabels" class="corner" />
          <th v-for="(heading, j) in table.header" :key="j" :aria-sort="wayOf(j)">
            <button v-if="sortable" class="sort" title="Sort" @click="sortBy(j)">{{ heading }}</button>
            <template v-else>{{ heading }}</template>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="i in listed" :key="i">
          <th v-if="table.rowLabels">{{ table.rowLabels[i] }}</th>
          <td v-for="(cell, j) in table.rows[i]" :key="j" :class="{ diagonal: table.rowLabels && i === j }">
            {{ cell }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <ElPagination
    v-if="table.rows.length > PAGE_ROWS"
    v-model:current-page="page"
    layout="prev, pager, next, total"
    size="small"
    :page-size="PAGE_ROWS"
    :total="table.rows.length"
  />
  <div v-if="table.note" class="muted">{{ table.note }}</div>
</template>

<style scoped>
.copy {
  position: absolute;
  top: 0;
  right: 0;
}

.untitled:has(.copy) {
  padding-right: 20px;
}

.block {
  position: relative;
  align-items: end;
  margin-top: 7px;
  overflow-x: auto;
}

table {
  width: 100%;
  border-collapse: collapse;
  font-size: 12px;
  font-variant-numeric: tabular-nums;
}

table.inline {
  width: auto;
}

.inline td {
  min-width: 72px;
}

th,
td {
  padding: 1px 5px;
  text-align: right;
  white-space: nowrap;
}

th {
  color: var(--muted);
  font-weight: 400;
}

tbody td {
  background: var(--panel);
}

.sort {
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  text-align: right;
  cursor: pointer;
}

[aria-sort='ascending'] .sort::after {
  content: ' ▲';
}

[aria-sort='descending'] .sort::after {
  content: ' ▼';
}

.corner {
  width: 24px;
}

.diagonal {
  font-weight: 600;
}
</style>
