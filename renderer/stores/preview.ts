import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Problem, Responses } from '../../app/api.ts';
import type { Progress } from '../../solvers/analysis.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { Result } from '../../solvers/results.ts';
import { call } from '../bridge.ts';
import { geometryKey } from '../forms/model-text.ts';
import { drawsItself } from '../forms/schemas.ts';
import type { ArraySource } from '../viewport/arrays.ts';
import { meshInWorker } from '../workers/mesher.ts';
import { useEditor } from './editor.ts';
import { useWorkbench } from './workbench.ts';

/** Lets typing finish before the work starts. */
const DELAY = 200;

/** The picture of the chosen item's input, and what was learnt in making it. */
export const usePreview = defineStore('preview', () => {
  const [workbench, editor] = [useWorkbench(), useEditor()];
  const picture = shallowRef<{ units: UnitSystem; result: Result<ArraySource> }>();
  const problems = shallowRef<Problem[]>([]);
  const progress = shallowRef<Progress>();
  const memory = shallowRef<Responses['estimateMemory']>();
  /** Whether a sketch is shown for drawing, in place of its mesh. */
  const sketching = ref(false);
  const facts = computed(() => picture.value?.result.geometry);

  const key = computed(() => {
    const kind = editor.ready && workbench.item?.kind;
    if (kind !== 'model' && kind !== 'material') return undefined;
    // What a linked model finds changes the figures that follow from the input.
    const found =
      workbench.item!.sources.length > 0 ? workbench.allRuns.filter(({ stale }) => !stale).length : '';
    return `${editor.id} ${found} ${kind === 'model' && !drawsItself(editor.data) ? geometryKey(editor.data) : editor.text}`;
  });
  let [made, current] = ['', new AbortController()];

  async function make(id: number, signal: AbortSignal): Promise<void> {
    await editor.inTurn(async () => {});
    if (signal.aborted) return;
    const { units, recipe, ...answer } = await call('previewItem', { id });
    const meshed = recipe && (await meshInWorker(recipe, signal, (own) => (progress.value = own)));
    if (signal.aborted) return;
    const { result, problems: found } = meshed ?? answer;
    picture.value = result && { units: units!, result };
    problems.value = found;
  }

  watch(
    () => editor.id,
    () => {
      current.abort();
      made = '';
      picture.value = progress.value = memory.value = undefined;
      problems.value = [];
      sketching.value = false;
    },
    { flush: 'sync' },
  );

  watch(
    [key, () => workbench.run?.id],
    ([wanted, run]) => {
      if (!wanted || wanted === made || run) return;
      current.abort();
      const { signal } = (current = new AbortController());
      const id = editor.id!;
      progress.value = { stage: 'Reading the geometry', fraction: 0 };
      const finish = () => signal.aborted || (progress.value = undefined);
      setTimeout(() => make(id, signal).finally(finish), made ? DELAY : 0);
      made = wanted;
    },
    { immediate: true },
  );

  watch([facts, () => editor.problems], async ([geometry], _, onCleanup) => {
    let wanted = true;
    onCleanup(() => (wanted = false));
    const estimate = geometry && (await call('estimateMemory', { id: editor.id!, geometry }));
    if (wanted) memory.value = estimate ?? undefined;
  });

  /** Of the first kind that has any: faults of the text, then those that only the files show. */
  const allProblems = computed(() => {
    const refused = workbench.refusal?.model === editor.id ? workbench.refusal?.problems : undefined;
    return [editor.problems, refused ?? [], problems.value].find((list) => list.length > 0) ?? [];
  });

  return { picture, facts, progress, memory, sketching, problems, allProblems };
});
