import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { AppEvent, AppState, Imported, Problem } from '../../app/api.ts';
import { bridge, call, showFailure } from '../bridge.ts';

export interface Selection {
  item: number;
  run?: number;
}

/** The application's state as last announced, and what the user is looking at. */
export const useWorkbench = defineStore('workbench', () => {
  const state = shallowRef<AppState>();
  /** Apart from the state, because they change several times a second. */
  const jobs = shallowRef<AppState['jobs']>([]);
  const chosen = ref<Selection>();
  /** Faults that showed only when a run opened the model's files. */
  const refusal = ref<{ model: number; problems: Problem[] }>();
  const dialog = ref<'newModel' | 'examples' | 'library' | 'cluster'>();
  /** Meshes whose unit has yet to be asked for. */
  const unscaled = shallowRef<Imported[]>([]);
  const showText = ref(false);

  const project = computed(() => state.value?.project);
  const items = computed(() => project.value?.items ?? []);
  const item = computed(
    () =>
      items.value.find(({ id }) => id === chosen.value?.item) ??
      items.value.find(({ kind }) => kind === 'model') ??
      items.value.at(0),
  );
  const run = computed(() => item.value?.runs.find(({ id }) => id === chosen.value?.run));
  const allRuns = computed(() =>
    items.value.flatMap(({ name, runs }) => runs.map((own) => ({ ...own, label: `Run ${own.id}: ${name}` }))),
  );

  function receive(event: AppEvent): void {
    if (event.type === 'state') {
      if (event.state.project?.path !== project.value?.path) chosen.value = refusal.value = undefined;
      state.value = event.state;
      jobs.value = event.state.jobs;
      document.title = [project.value?.name, 'Weft'].filter(Boolean).join(' – ');
    } else if (event.type === 'jobs') {
      jobs.value = event.jobs;
    } else if (event.type === 'runFinished') {
      if (item.value?.id === event.model) chosen.value = { item: event.model, run: event.run };
    } else if (event.type === 'runRefused') {
      refusal.value = event;
      chosen.value = { item: event.model };
    } else if (event.type === 'failure') {
      showFailure(event.message);
    }
  }

  /** Events and answers travel apart, so this makes sure that what a request has changed is on show. */
  async function refresh(): Promise<void> {
    receive({ type: 'state', state: await call('state', {}) });
  }

  async function choose(id: number): Promise<void> {
    if (!items.value.some((known) => known.id === id)) await refresh();
    chosen.value = { item: id };
  }

  bridge.listen(receive);
  void refresh();
  return {
    state,
    jobs,
    chosen,
    refusal,
    dialog,
    unscaled,
    showText,
    project,
    items,
    item,
    run,
    allRuns,
    refresh,
    choose,
  };
});
