// A run for the command line or a script, which is kept wherever they say.
import { join } from 'node:path';
import type { Progress } from '../../solvers/analysis.ts';
import type { Result } from '../../solvers/results.ts';
import { addChain, loadItem, projectStore } from '../links/in-project.ts';
import { ModelError } from '../model/document.ts';
import type { LoadedModel } from '../model/load.ts';
import type { Project } from '../store/project.ts';
import { fileJournal } from '../studies/journal.ts';
import type { Ending } from './messages.ts';
import { RunMonitor } from './monitor.ts';
import { runAll, type RunStore } from './run-all.ts';
import type { JobControls } from './run-job.ts';

export interface Task {
  name: string;
  input: LoadedModel;
  fields: boolean;
  /** May add to the result. */
  describe?(result: Result): void;
  /** Hears of the end before it is stored, which may still fail. */
  onEnd?(input: LoadedModel, outcome: Ending): void;
}

export interface Destination extends JobControls {
  threads?: number;
  out?: string;
  project?: Project;
  /** Without a project: takes the runs of linked models. */
  keep?: RunStore['keep'];
}

/** Throws a ModelError for a model that is refused. */
export async function runAndKeep(task: Task, { out, project, keep, ...controls }: Destination) {
  const { input: given, fields } = task;
  project?.requireWritable();
  const add = () => addChain(project!, given, task.name, true);
  // Linked runs and finished cases are stored as they come, and need their model before the end.
  const id = project && (given.model.links.length > 0 || given.model.study) ? await add() : undefined;
  const monitor = new RunMonitor();
  function onProgress(progress: Progress): void {
    monitor.note(progress);
    controls.onProgress?.(progress);
  }
  const started = new Date();
  const { input, outcome } = await runAll(
    id ? { ...(await loadItem(project!, id)), warnings: given.warnings } : given,
    { ...controls, onProgress, fields, checkpoints: Boolean(project) },
    id
      ? projectStore(project!, id)
      : { keep, journal: out ? fileJournal(join(out, 'cases.jsonl')) : undefined },
  );
  const seconds = (Date.now() - started.getTime()) / 1000;
  if (outcome.status === 'refused') throw new ModelError([outcome.problem]);
  if (outcome.status === 'done') task.describe?.(outcome.result);
  task.onEnd?.(input, outcome);
  await project?.addRun(id ?? (await add()), input, started, outcome, monitor.lines.join('\n'), seconds);
  return { name: task.name, input, outcome, started, seconds };
}
