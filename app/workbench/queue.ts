import type { Progress } from '../../solvers/analysis.ts';
import { messageOf } from '../../solvers/errors.ts';
import type { Result } from '../../solvers/results.ts';
import type { AppEvent, JobState } from '../api.ts';
import { RunMonitor } from '../jobs/monitor.ts';
import { runAll, type LinkedRun, type RunStore } from '../jobs/run-all.ts';
import { projectStore } from '../links/in-project.ts';
import type { LoadedModel } from '../model/load.ts';
import type { Project } from '../store/project.ts';

const ANNOUNCE_INTERVAL = 200;
const LIVE_LINES = 200;

interface Task {
  project: Project;
  input: LoadedModel;
  store: RunStore;
  describe?: (result: Result) => void;
}

interface Entry {
  state: JobState;
  cancel: AbortController;
  finished: Promise<void>;
}

/** Runs one job at a time, since each uses all cores, and stores how it ended. */
export class RunQueue {
  private readonly emit: (event: AppEvent) => void;
  private readonly onStored: () => void;
  private entries: Entry[] = [];
  private last: Promise<void> = Promise.resolve();
  private nextId = 1;
  private timer?: NodeJS.Timeout;

  constructor(emit: (event: AppEvent) => void, onStored: () => void) {
    this.emit = emit;
    this.onStored = onStored;
  }

  get jobs(): JobState[] {
    return this.entries.map(({ state }) => state);
  }

  /** `describe` may add to the result before it is stored. */
  add(project: Project, model: number, input: LoadedModel, describe?: (result: Result) => void): void {
    project.requireWritable();
    const task = { project, input, describe, store: projectStore(project, model) };
    const state = { id: this.nextId++, model, progress: { stage: 'Waiting', fraction: 0 }, log: [] };
    const cancel = new AbortController();
    this.last = this.last
      .then(() => (cancel.signal.aborted ? undefined : this.perform(task, state, cancel.signal)))
      .catch((error: unknown) =>
        this.emit({ type: 'failure', message: `The run was not saved. ${messageOf(error)}` }),
      )
      .finally(() => this.remove(state));
    this.entries.push({ state, cancel, finished: this.last });
    this.announce();
  }

  /** Resolves when the chosen jobs have let go of the project. */
  async cancel(chosen: (job: JobState) => boolean): Promise<void> {
    const [running] = this.entries;
    for (const entry of this.entries.filter(({ state }) => chosen(state))) {
      entry.cancel.abort();
      if (entry !== running) this.remove(entry.state);
    }
    if (running?.cancel.signal.aborted) await running.finished;
  }

  private async perform(
    { project, input: given, store, describe }: Task,
    state: JobState,
    signal: AbortSignal,
  ): Promise<void> {
    const monitor = new RunMonitor();
    const onProgress = (progress: Progress) => {
      monitor.note(progress);
      state.progress = { stage: progress.stage, fraction: progress.fraction };
      state.log = monitor.lines.slice(-LIVE_LINES);
      state.curve = monitor.curve;
      this.timer ??= setTimeout(() => this.announce(), ANNOUNCE_INTERVAL);
    };
    const { model } = state;
    const started = new Date();
    onProgress({ stage: 'Starting', fraction: 0 });
    const keep = async (run: LinkedRun) => {
      await store.keep!(run);
      this.onStored();
    };
    const { input, outcome } = await runAll(
      given,
      { fields: true, checkpoints: true, signal, onProgress },
      { ...store, keep },
    );
    if (outcome.status === 'refused')
      return this.emit({ type: 'runRefused', model, problems: [outcome.problem] });
    if (outcome.status === 'done') describe?.(outcome.result);
    else monitor.log(outcome.message);
    onProgress({ stage: 'Saving', fraction: 1 });
    const run = await project.addRun(model, input, started, outcome, monitor.lines.join('\n'));
    this.onStored();
    this.emit({ type: 'runFinished', model, run });
  }

  private remove(job: JobState): void {
    this.entries = this.entries.filter(({ state }) => state !== job);
    this.announce();
  }

  private announce(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.emit({ type: 'jobs', jobs: this.jobs });
  }
}
