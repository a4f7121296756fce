import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../solvers/errors.ts';
import { planCases } from '../../solvers/studies/points.ts';
import { makeFolder, writeOutput } from '../files.ts';
import { entryPoint } from '../jobs/messages.ts';
import type { LoadedModel } from '../model/load.ts';
import { inDocument } from '../model/validate.ts';
import { readingOf } from '../studies/run-study.ts';
import { VERSION } from '../version.ts';
import { slurm } from './commands.ts';
import { JobFolder, type Manifest } from './job-folder.ts';
import type { ClusterSettings } from './settings.ts';
import { isLive, submissionState } from './status.ts';

/** The same for every job. The program and the folder reach it as arguments, and so never become code. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';

/** The cases of a study that knows them beforehand. A calibration does not, and runs as one task. */
export function plannedPoints(input: LoadedModel): number[][] | undefined {
  const settings = input.model.study?.settings;
  if (!settings || settings.type === 'calibration') return undefined;
  return inDocument(input.document, () => planCases(settings, readingOf(input)).points);
}

/** Returns the array's number. */
async function sendTasks(
  folder: JobFolder,
  jobName: string,
  tasks: number[],
  settings: ClusterSettings,
): Promise<number> {
  const { partition, account, time, memory, cores, program } = settings;
  const options = {
    'job-name': jobName,
    array: tasks.length === tasks.at(-1)! + 1 ? `0-${tasks.at(-1)}` : tasks.join(),
    chdir: folder.path,
    output: join(folder.path.replaceAll('%', '%%'), '%A_%a.log'),
    'open-mode': 'append',
    'cpus-per-task': cores,
    ...{ partition, account, time, mem: memory },
  };
  const weft = program ? [program] : [process.execPath, fileURLToPath(entryPoint('../../main/cli'))];
  writeOutput(folder.file('task.sh'), SCRIPT);
  const printed = await slurm('sbatch', [
    '--parsable',
    ...Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : `--${key}=${value}`)),
    folder.file('task.sh'),
    ...weft,
    ...['slurm', 'task', folder.path, `--threads=${cores}`],
  ]);
  const [, number] = /^(\d+)(;.*)?$/m.exec(printed) ?? [];
  if (!number) throw new Error(`sbatch gave no job number: ${printed.trim()}`);
  return Number(number);
}

export async function submit(
  input: LoadedModel,
  title: string,
  settings: ClusterSettings,
  origin?: Manifest['origin'],
): Promise<JobFolder> {
  const cases = plannedPoints(input)?.length;
  const submitted = new Date().toISOString();
  const jobName = `weft-${submitted.slice(0, 10)}-${randomBytes(4).toString('hex')}`;
  const folder = new JobFolder(join(settings.folder, jobName));
  // With one in it, Slurm takes the log's name as it is, and all tasks would share that file.
  if (folder.path.includes('\\'))
    throw new InputError(
      `The folder "${settings.folder}" has a backslash in its path, which Slurm cannot take.`,
    );
  const arrays = Array<number>(Math.min(cases ?? 1, settings.tasks)).fill(0);
  const manifest = {
    version: VERSION,
    jobName,
    title,
    submitted,
    origin,
    cases,
    arrays,
    cancelled: [],
    settings,
  };
  makeFolder(folder.path);
  try {
    folder.input = input;
    folder.manifest = manifest;
    arrays.fill(await sendTasks(folder, jobName, [...arrays.keys()], settings));
  } catch (error) {
    rmSync(folder.path, { recursive: true, force: true });
    throw error;
  }
  folder.manifest = manifest;
  return folder;
}

/** Sends the tasks that ended without finishing again, and returns them. They skip the cases that they have done. */
export async function resubmit(folder: JobFolder, settings: ClusterSettings): Promise<number[]> {
  const state = await submissionState(folder);
  const tasks = state.tasks.filter((own) => own.status !== 'done' && !isLive(own)).map(({ task }) => task);
  if (tasks.length === 0) throw new InputError('No task has ended without finishing.');
  const { manifest } = folder;
  for (const task of tasks) rmSync(folder.endFile(task), { force: true });
  const array = await sendTasks(folder, manifest.jobName, tasks, settings);
  const arrays = manifest.arrays.map((earlier, task) => (tasks.includes(task) ? array : earlier));
  folder.manifest = { ...manifest, arrays, settings };
  return tasks;
}

export async function cancel(folder: JobFolder): Promise<void> {
  const { manifest } = folder;
  await slurm('scancel', [`--name=${manifest.jobName}`]);
  folder.manifest = { ...manifest, cancelled: [...new Set([...manifest.cancelled, ...manifest.arrays])] };
}
