import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../solvers/errors.ts';
import { formatList } from '../../solvers/model/format.ts';
import { makeFolder } from '../files.ts';
import { addChain, loadItem } from '../links/in-project.ts';
import { loadModelFile, nameOf } from '../model/load.ts';
import { readPreferences, rememberSubmission } from '../preferences.ts';
import { collect, collectInto } from '../slurm/collect.ts';
import { JobFolder } from '../slurm/job-folder.ts';
import { clusterSettings, type ClusterSettings } from '../slurm/settings.ts';
import { submissionState, type SubmissionState } from '../slurm/status.ts';
import { cancel, resubmit, submit } from '../slurm/submit.ts';
import { performTask } from '../slurm/task.ts';
import { FAILED } from './exit.ts';
import { openProject, printOutcome, writeOutcome, type OutputFlags } from './output.ts';
import { printable } from './summary.ts';

/** Each look is a request to the cluster's controller, so they grow rarer. */
const [FIRST_PAUSE, LONGEST_PAUSE] = [500, 30_000];

type SettingFlags = Partial<ClusterSettings>;

function settingsFrom(flags: SettingFlags, earlier: SettingFlags | undefined): ClusterSettings {
  const parsed = clusterSettings.safeParse({ ...earlier, ...flags });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const key = path[0] as keyof ClusterSettings;
  throw new InputError(`${[`--${key}`, flags[key] ?? []].flat().join(' ')}: ${message}`);
}

export async function submitCommand(
  file: string,
  given: SettingFlags & { project?: string; set?: string[] },
) {
  const { project: path, set, ...flags } = given;
  const settings = settingsFrom(flags, readPreferences().cluster);
  const input = loadModelFile(file, set);
  const name = nameOf(input, file);
  using project = await openProject(path);
  if (!project) return console.log((await submit(input, name, settings)).path);
  const model = await addChain(project, input, name, true);
  const folder = await submit(await loadItem(project, model), name, settings, {
    project: project.path,
    model,
  });
  rememberSubmission(folder.path, project.path);
  console.log(folder.path);
}

function describe({ title, tasks }: SubmissionState): string {
  const lines = [...Map.groupBy(tasks, ({ status }) => status)].map(([status, own]) => {
    const numbers = formatList(own.map(({ task }) => task));
    return `  ${own.length} ${status} (${numbers})${own[0].detail && `: ${own[0].detail}`}`;
  });
  const again = tasks.filter(({ requeued }) => requeued > 0).map(({ task }) => task);
  const note = again.length > 0 ? [`  Requeued by Slurm on the way: ${formatList(again)}`] : [];
  return printable([title, ...lines, ...note].join('\n'));
}

async function stateOf(folder: JobFolder, wait = false): Promise<SubmissionState> {
  for (let pause = FIRST_PAUSE, printed = ''; ; pause = Math.min(LONGEST_PAUSE, 1.2 * pause)) {
    const state = await submissionState(folder);
    if (!wait || !state.active) return state;
    if (describe(state) !== printed) console.error((printed = describe(state)));
    await setTimeout(pause);
  }
}

export async function statusCommand(path: string, flags: { json?: boolean; wait?: boolean }) {
  const state = await stateOf(new JobFolder(path), flags.wait);
  console.log(flags.json ? JSON.stringify(state, null, 2) : describe(state));
}

export function cancelCommand(path: string) {
  return cancel(new JobFolder(path));
}

export async function resubmitCommand(path: string, flags: SettingFlags) {
  const folder = new JobFolder(path);
  // A folder may be someone else's, so the program that it names is not taken from it.
  const { program } = readPreferences().cluster ?? {};
  const tasks = await resubmit(folder, settingsFrom(flags, { ...folder.manifest.settings, program }));
  console.log(`Submitted again: ${formatList(tasks)}`);
}

export async function collectCommand(path: string, flags: OutputFlags & { wait?: boolean }) {
  const folder = new JobFolder(path);
  if (flags.out) makeFolder(flags.out);
  await stateOf(folder, flags.wait);
  using project = await openProject(flags.project);
  const { input, outcome } = await (project ? collectInto(project, folder) : collect(folder));
  printOutcome(folder.manifest.title, input, outcome, flags);
  writeOutcome(input, outcome, flags);
}

export async function taskCommand(path: string, { threads = 1 }: { threads?: number }) {
  if ((await performTask(new JobFolder(path), threads)) !== 'done') process.exitCode = FAILED;
}
