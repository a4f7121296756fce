// The result of a submission, as a run on this machine would have given it.
import { InputError } from '../../solvers/errors.ts';
import { failedCase } from '../../solvers/studies/case.ts';
import type { Ending, Outcome } from '../jobs/messages.ts';
import { runAll, type RunStore } from '../jobs/run-all.ts';
import { addChain, loadItem, projectStore } from '../links/in-project.ts';
import { isFound } from '../links/places.ts';
import type { Link } from '../links/resolve.ts';
import { ModelError } from '../model/document.ts';
import { loadModelText, type LoadedModel } from '../model/load.ts';
import type { Project } from '../store/project.ts';
import { caseKeys, isFinal } from '../studies/journal.ts';
import { studyOutcome } from '../studies/run-study.ts';
import type { JobFolder } from './job-folder.ts';
import { submissionState, type TaskState } from './status.ts';
import { taskOfCase } from './task.ts';

export interface Collected {
  input: LoadedModel;
  outcome: Ending;
  seconds: number;
}

const endOf = ({ task, status }: TaskState) => `Task ${task} on the cluster: ${status}.`;

function fromCases(
  folder: JobFolder,
  input: LoadedModel,
  tasks: TaskState[],
  store: RunStore,
): Promise<Outcome> {
  const keyOf = caseKeys(folder.input);
  const records = new Map(tasks.flatMap(({ task }) => folder.journal(task).read()));
  return studyOutcome(input, async (points) => {
    const found = points.map((point, i) => {
      const record = records.get(keyOf(point));
      const task = tasks[taskOfCase(i, tasks.length)];
      return record && isFinal(record) ? record : failedCase(task.status, endOf(task));
    });
    // A run on this machine can then finish what the cluster has left.
    const ownKey = caseKeys(input);
    store.journal?.add(points.map((point, i) => [ownKey(point), found[i]]));
    return found;
  });
}

/** `input` is the submitted one, or its copy in a project. */
export async function collect(
  folder: JobFolder,
  input = folder.input,
  store: RunStore = {},
): Promise<Collected> {
  const { tasks, active } = await submissionState(folder);
  if (active) throw new InputError('Some tasks have not ended. Wait for them, or cancel them.');
  let [count, seconds] = [0, 0];
  const perform: RunStore['perform'] = async () => {
    const solved = folder.solved(++count);
    seconds += solved?.seconds ?? 0;
    if (solved && isFinal(solved.outcome)) return solved;
    const status = tasks[0].status === 'cancelled' ? 'cancelled' : 'crashed';
    const result = solved && 'result' in solved.outcome ? solved.outcome.result : undefined;
    return {
      seconds: 0,
      outcome: { status, message: `${endOf(tasks[0])} ${tasks[0].detail}`.trim(), result },
    };
  };
  const { input: solved, outcome } = folder.manifest.cases
    ? { input, outcome: await fromCases(folder, input, tasks, store) }
    : await runAll(input, { fields: true }, { keep: store.keep, perform });
  if (outcome.status === 'refused') throw new ModelError([outcome.problem]);
  return { input: solved, outcome, seconds: folder.manifest.cases ? folder.secondsTaken() : seconds };
}

const namesIn = (links: Link[]): string[] =>
  links.flatMap(({ name, source }) => [name, ...namesIn(source.model.links)]);

/** The run goes to the model that it was submitted from. Failing that, the submitted model is added. */
export async function collectInto(
  project: Project,
  folder: JobFolder,
): Promise<Collected & { model: number; run: number }> {
  const { origin, title, submitted, jobName } = folder.manifest;
  let { input } = folder;
  const models = project.items().filter(({ kind }) => kind === 'model');
  let model = origin?.project === project.path ? models.find(({ id }) => id === origin.model)?.id : undefined;
  const ids = new Map(models.map(({ name, id }) => [name, id]));
  let store: RunStore;
  if (model !== undefined && namesIn(input.model.links).every((name) => ids.has(name))) {
    store = projectStore(project, model, ids);
  } else {
    model = await addChain(project, input, title, true);
    const copy = await loadItem(project, model);
    // The copy must lack just the results that the original lacked, or it would skip models that the task has solved.
    const files = new Map([
      ...[...copy.files].filter(([name]) => !isFound(name)),
      ...[...input.files].filter(([name]) => isFound(name)),
    ]);
    input = { ...loadModelText(copy.document.text, files), warnings: input.warnings };
    store = projectStore(project, model);
  }
  const collected = await collect(folder, input, store);
  const log = `Run by Slurm as ${jobName}.`;
  const run = await project.addRun(
    model,
    collected.input,
    new Date(submitted),
    collected.outcome,
    log,
    collected.seconds,
  );
  return { ...collected, model, run };
}
