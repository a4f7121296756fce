<script setup lang="ts">
// The models that this one takes from and gives to, and which of them are up to date.
import { computed } from 'vue';
import type { ItemSummary } from '../../app/api.ts';
import { layOutChain } from '../../solvers/view/chain.ts';
import { useWorkbench } from '../stores/workbench.ts';

const [WIDTH, BOX_HEIGHT] = [424, 38];

const workbench = useWorkbench();

/** With all that can be reached by `next`. */
function reach(next: (item: ItemSummary) => ItemSummary[]): ItemSummary[] {
  const found = new Set(workbench.item ? [workbench.item] : []);
  for (const item of found) for (const other of next(item)) found.add(other);
  return [...found];
}

const layout = computed(() => {
  const before = reach(({ sources }) => workbench.items.filter(({ id }) => sources.includes(id)));
  const after = reach(({ id }) => workbench.items.filter(({ sources }) => sources.includes(id)));
  const chain = [...new Set([...before, ...after])];
  return chain.length > 1 ? layOutChain(chain, WIDTH, BOX_HEIGHT) : undefined;
});

const currentRun = ({ runs }: ItemSummary) =>
  runs.findLast(({ stale, status }) => !stale && status === 'done');

function stateOf(item: ItemSummary): string {
  const last = item.runs.at(-1);
  if (currentRun(item)) return 'up to date';
  return !last ? 'not run' : last.stale ? 'stale' : last.status.replaceAll('-', ' ');
}

function choose(item: ItemSummary): void {
  workbench.chosen = { item: item.id, run: workbench.run && currentRun(item)?.id };
}
</script>

<template>
  <div v-if="layout" class="chain" role="group" aria-label="Chain" :style="{ height: `${layout.height}px` }">
    <svg :width="WIDTH" :height="layout.height" aria-hidden="true"><path :d="layout.arrows.join('')" /></svg>
    <button
      v-for="{ node, x, y } in layout.boxes"
      :key="node.id"
      :title="node.name"
      :aria-current="node.id === workbench.item?.id"
      :style="{ left: `${x}px`, top: `${y}px`, width: `${layout.boxWidth}px`, height: `${BOX_HEIGHT}px` }"
      @click="choose(node)"
    >
      <span class="clipped">{{ node.name }}</span>
      <span class="clipped" :class="currentRun(node) ? 'current' : 'behind'">{{ stateOf(node) }}</span>
    </button>
  </div>
</template>

<style scoped>
.chain {
  position: relative;
  margin: 6px 0;
}

path {
  fill: none;
  stroke: var(--muted);
}

button {
  position: absolute;
  display: grid;
  align-content: center;
  padding: 0 6px;
  border: 1px solid var(--el-border-color);
  border-radius: 4px;
  background: var(--panel);
  color: inherit;
  font: inherit;
  font-size: 12px;
  line-height: 1.3;
  text-align: left;
  cursor: pointer;
}

button[aria-current='true'] {
  border-color: var(--el-color-primary);
}

.current {
  color: var(--el-color-success-dark-2);
}

.behind {
  color: var(--el-color-warning-dark-2);
}
</style>
