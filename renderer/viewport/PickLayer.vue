<script setup lang="ts">
// Surfaces or nodes that are clicked become a group, with a support or a load on it if wanted.
import { ElButton, ElInput, ElOption, ElSelect } from 'element-plus';
import { computed, onUnmounted, ref, shallowRef } from 'vue';
import type { Path } from '../../solvers/errors.ts';
import type { Ray } from '../../solvers/view/drawing.ts';
import { valueAt } from '../../solvers/model/path.ts';
import { followInTurn } from '../asynchronous.ts';
import { unusedName } from '../forms/model-text.ts';
import { useEditor } from '../stores/editor.ts';
import { usePreview } from '../stores/preview.ts';
import { viewer } from '../workers/viewer.ts';
import type { Picked } from '../workers/viewer.worker.ts';
import { conditionsFor } from './conditions.ts';
import { MeshSurface } from './mesh-surface.ts';
import type { Scene } from './scene.ts';

const HIGHLIGHT = Uint8Array.of(255, 176, 32, 255);

const { scene, kind, flat, project } = defineProps<{
  scene: Scene;
  kind: 'faces' | 'nodes';
  flat: boolean;
  project: (point: number[]) => number[];
}>();
const [editor, preview] = [useEditor(), usePreview()];
const picks = shallowRef<Picked[]>([]);
const taken = computed(() => [
  ...(preview.facts?.type === 'mesh' ? preview.facts.groups : []),
  ...Object.keys(editor.data?.groups ?? {}),
  'all',
]);
const name = ref(unusedName('group', taken.value));
const clash = computed(() =>
  taken.value.some((own) => own.toLowerCase() === name.value.trim().toLowerCase()),
);
const conditions = computed(() => conditionsFor(editor.data, kind, flat ? 2 : 3));
const condition = ref('Group only');
const highlight = new MeshSurface(scene, { lit: false, highlight: true });

async function click(ray: Ray): Promise<void> {
  const picked = await viewer.pickPart(ray, kind);
  if (!picked) return;
  const others = picks.value.filter(({ key }) => key !== picked.key);
  picks.value = others.length < picks.value.length ? others : [...others, picked];
}

function apply(): Promise<void> {
  const on = name.value.trim();
  const changes: [Path, unknown][] = [
    [['groups', on], { [kind]: picks.value.map(({ selection }) => selection) }],
  ];
  const chosen = conditions.value.find(({ label }) => label === condition.value);
  if (chosen) {
    const listed = valueAt(editor.data, chosen.list);
    const entry =
      'type' in chosen.entry ? { type: chosen.entry.type, on, ...chosen.entry } : { on, ...chosen.entry };
    changes.push(Array.isArray(listed) ? [[...chosen.list, listed.length], entry] : [chosen.list, [entry]]);
  }
  picks.value = [];
  name.value = unusedName('group', [...taken.value, on]);
  return editor.set(...changes);
}

function styleOf({ point }: Picked) {
  const [x, y] = project(point);
  return { left: `${x}px`, top: `${y}px` };
}

followInTurn(
  () => picks.value.flatMap(({ pieces }) => pieces),
  (pieces) => highlight.draw(pieces, HIGHLIGHT),
);
onUnmounted(() => highlight.dispose());
defineExpose({ click });
</script>

<template>
  <span v-for="(pick, i) in picks" :key="pick.key" class="view-mark" :style="styleOf(pick)">{{ i + 1 }}</span>
  <aside class="view-panel" aria-label="Picked">
    <template v-if="picks.length > 0">
      <div class="row">
        <ElInput v-model="name" aria-label="Name of the group" />
        <ElSelect v-model="condition" aria-label="Condition">
          <ElOption value="Group only" />
          <ElOption v-for="{ label } in conditions" :key="label" :value="label" />
        </ElSelect>
      </div>
      <div class="row last">
        <span class="grow muted">{{ clash ? 'That name is taken.' : `${picks.length} picked` }}</span>
        <ElButton text @click="picks = []">Clear</ElButton>
        <ElButton type="primary" :disabled="clash || !name.trim()" @click="apply">Add to model</ElButton>
      </div>
    </template>
    <span v-else class="muted"
      >Click {{ kind === 'nodes' ? 'nodes' : flat ? 'edges' : 'surfaces' }}. A second click lets one go.</span
    >
  </aside>
</template>

<style scoped>
.last {
  margin-top: 6px;
}
</style>
