// What has become of each task. Slurm forgets a job minutes after its end, so the folder must be able to tell.
import { existsSync, readFileSync } from 'node:fs';
import { slurm } from './commands.ts';
import type { JobFolder, TaskEnd } from './job-folder.ts';

/** A task prints this first, so that its log shows how often it was started. */
export const START_LINE = 'Weft has started task';

const LIVE = ['waiting', 'running', 'requeued'] as const;

export type TaskStatus =
  (typeof LIVE)[number] | TaskEnd | 'timed out' | 'cancelled' | 'node failed' | 'preempted' | 'failed';

export interface TaskState {
  task: number;
  status: TaskStatus;
  /** How often Slurm has put it back into the queue. */
  requeued: number;
  /** Why it waits, or the end of the log of one that went wrong. */
  detail: string;
}

export interface SubmissionState {
  folder: string;
  title: string;
  submitted: string;
  tasks: TaskState[];
  /** Whether any task is still with Slurm. */
  active: boolean;
}

const ENDED_STATES: Partial<Record<string, TaskStatus>> = {
  TIMEOUT: 'timed out',
  DEADLINE: 'timed out',
  CANCELLED: 'cancelled',
  OUT_OF_MEMORY: 'out of memory',
  NODE_FAIL: 'node failed',
  BOOT_FAIL: 'node failed',
  PREEMPTED: 'preempted',
};

/** What slurmstepd writes into the log of a job that it ends. */
const LOG_CAUSES: [RegExp, TaskStatus][] = [
  [/DUE TO TIME LIMIT/, 'timed out'],
  [/oom[-_]kill/i, 'out of memory'],
  [/DUE TO NODE FAILURE/, 'node failed'],
  [/DUE TO PREEMPTION/, 'preempted'],
  [/CANCELLED AT/, 'cancelled'],
  [/^error: /m, 'failed'],
];

export const isLive = ({ status }: TaskState) => LIVE.some((live) => live === status);

const textOf = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** `queued` is the task's state and reason in squeue, while Slurm remembers it. */
export function taskState(
  end: string,
  log: string,
  queued: string[] | undefined,
  cancelled: boolean,
): Omit<TaskState, 'task'> {
  const [state = '', reason = ''] = queued ?? [];
  const attempts = log.split(START_LINE);
  const requeued = Math.max(attempts.length - 2, log.split('DUE TO JOB REQUEUE').length - 1);
  const report = (status: TaskStatus, detail = '') => ({ status, requeued, detail });
  if (end === 'done') return report('done');
  if (/^(PENDING|REQUEUE|RESV_DEL_HOLD|SPECIAL_EXIT)/.test(state))
    return report(log ? 'requeued' : 'waiting', reason === 'None' ? '' : reason);
  if (queued && !ENDED_STATES[state] && !['COMPLETED', 'FAILED', 'REVOKED'].includes(state))
    return report('running');
  const last = attempts.at(-1)!;
  const cause =
    ENDED_STATES[state] ?? LOG_CAUSES.find(([pattern]) => pattern.test(last))?.[1] ?? (end as TaskEnd);
  const unexplained = attempts.length > 1 ? 'killed' : cancelled ? 'cancelled' : 'failed';
  const detail = log.trim().split('\n').at(-1)!.slice(0, 300);
  return report(
    cause || unexplained,
    detail || (cause || cancelled ? '' : 'It left no log. Do the nodes see the folder?'),
  );
}

export async function submissionState(folder: JobFolder): Promise<SubmissionState> {
  const { jobName, title, submitted, arrays, cancelled } = folder.manifest;
  const finished = arrays.every((_, task) => textOf(folder.endFile(task)) === 'done');
  // The queue is read before the files, so that a task which ends in between is not taken for lost.
  const listing = finished
    ? ''
    : await slurm('squeue', [
        '--noheader',
        '--all',
        '--array',
        '--states=all',
        `--name=${jobName}`,
        '--format=%F_%K|%T|%r',
      ]);
  const queue = new Map(
    listing.split('\n').map((line) => [line.split('|')[0].trim(), line.split('|').slice(1)]),
  );
  const tasks = arrays.map((array, task) => {
    const log = textOf(folder.file(`${array}_${task}.log`));
    return {
      task,
      ...taskState(
        textOf(folder.endFile(task)),
        log,
        queue.get(`${array}_${task}`),
        cancelled.includes(array),
      ),
    };
  });
  return { folder: folder.path, title, submitted, tasks, active: tasks.some(isLive) };
}
