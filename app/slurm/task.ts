// What runs on a node: its share of a study's cases, or a whole model with its chain.
import { InputError } from '../../solvers/errors.ts';
import { writeOutput } from '../files.ts';
import type { Outcome } from '../jobs/messages.ts';
import { runAll } from '../jobs/run-all.ts';
import { isFinal } from '../studies/journal.ts';
import { CaseRunner } from '../studies/run-study.ts';
import type { JobFolder, TaskEnd } from './job-folder.ts';
import { START_LINE } from './status.ts';
import { plannedPoints } from './submit.ts';

/** Neighbours go to different tasks, because the cost of a case often rises along a grid. */
export const taskOfCase = (index: number, tasks: number) => index % tasks;

async function runWhole(folder: JobFolder, threads: number): Promise<Outcome> {
  let count = 0;
  const { outcome } = await runAll(
    folder.input,
    { threads, fields: true, checkpoints: true },
    {
      journal: folder.journal(0),
      async perform(solve) {
        const earlier = folder.solved(++count);
        if (earlier && isFinal(earlier.outcome)) return earlier;
        const solved = await solve();
        folder.keepSolved(count, solved);
        return solved;
      },
    },
  );
  return outcome;
}

async function runShare(folder: JobFolder, task: number, threads: number): Promise<{ status: string }[]> {
  const { input, manifest } = folder;
  const points = plannedPoints(input)!.filter((_, i) => taskOfCase(i, manifest.arrays.length) === task);
  const runner = new CaseRunner(input, { threads, journal: folder.journal(task) });
  const records = await runner.run(points).finally(() => runner.end());
  console.log(`${runner.counts.run} cases were run, and ${runner.counts.reused} were done before.`);
  return records;
}

export async function performTask(folder: JobFolder, threads: number): Promise<TaskEnd> {
  const task = Number(process.env.SLURM_ARRAY_TASK_ID);
  if (!Number.isInteger(task))
    throw new InputError('This command is for Slurm to run, as a task of a job array.');
  console.log(`${START_LINE} ${task}.`);
  const ended = folder.manifest.cases
    ? await runShare(folder, task, threads)
    : [await runWhole(folder, threads)];
  const unfinished = ended.find((own) => !isFinal(own));
  const end = !unfinished ? 'done' : unfinished.status === 'out-of-memory' ? 'out of memory' : 'killed';
  writeOutput(folder.endFile(task), end);
  return end;
}
