import { fork } from 'node:child_process';
import type { Progress } from '../../solvers/analysis.ts';
import type { NumberArray, Result } from '../../solvers/results.ts';
import { attachArrays, referencesIn } from '../arrays.ts';
import { entryPoint, type ChildMessage, type Job, type Outcome } from './messages.ts';

const KEPT_LOG = 2000;

export const CANCELLED = { status: 'cancelled', message: 'The run was cancelled.' } as const;

export interface JobControls {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

function unexpectedEnd(code: number | null, signal: string | null, log: string): Outcome {
  if (/out of memory/i.test(log))
    return { status: 'out-of-memory', message: 'The solver ran out of memory.' };
  const how = signal ? `was ended by ${signal}` : `stopped with status ${code}`;
  const hint = signal === 'SIGKILL' ? ' The system does that when memory runs out.' : '';
  return { status: 'crashed', message: `The solver ${how}.${hint}\n${log}`.trim() };
}

function withReached(outcome: Outcome, reached: Result | undefined): Outcome {
  if (!reached || outcome.status === 'done' || outcome.status === 'refused') return outcome;
  const warnings = [...reached.warnings, 'The run did not finish. These are the steps that had converged.'];
  return { ...outcome, result: { ...reached, warnings, converged: false } };
}

/** A child process that does one job after another, until one is cancelled or crashes. */
export class JobProcess {
  /** In bytes, after the last job: the most that it has ever had, and what it holds now. */
  memory = { peak: 0, held: 0 };
  alive = true;
  private readonly child = fork(entryPoint('job-process'), {
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'ignore', process.env.WEFT_DEBUG ? 'inherit' : 'pipe', 'ipc'],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  });
  private readonly gone: Promise<Outcome>;
  /** Ends the job at hand. */
  private settle?: (outcome: Outcome) => void;

  constructor() {
    const { child } = this;
    let log = '';
    child.stderr?.on('data', (chunk: Buffer) => (log = (log + chunk.toString()).slice(-KEPT_LOG)));
    this.gone = new Promise<Outcome>((resolve) => {
      child.on('error', (error) => {
        if (child.pid === undefined)
          resolve({ status: 'crashed', message: `The solver did not start: ${error.message}` });
      });
      child.on('close', (code, endedBy) => resolve(unexpectedEnd(code, endedBy, log)));
    }).then((outcome) => {
      this.alive = false;
      this.settle?.(outcome);
      return outcome;
    });
  }

  /** Never rejects. */
  async run(job: Job, { onProgress, signal }: JobControls = {}): Promise<Outcome> {
    if (!this.alive) return this.gone;
    const { promise, resolve } = Promise.withResolvers<Outcome>();
    this.settle = resolve;
    let arrays = new Map<number, NumberArray>();
    const attach = (result: Result<{ array: number }>) => {
      arrays = new Map(referencesIn(result).map(({ array }) => [array, arrays.get(array)!]));
      return attachArrays(result, ({ array }) => arrays.get(array)!);
    };
    let reached: Result | undefined;
    const receive = (message: ChildMessage) => {
      if (message.type === 'progress') onProgress?.(message.progress);
      else if (message.type === 'array') arrays.set(message.number, message.array);
      else if (message.type === 'checkpoint') reached = attach(message.result);
      else {
        const { outcome, memory = this.memory } = message;
        this.memory = memory;
        if (outcome.status === 'refused') resolve(outcome);
        else if (outcome.status === 'done') resolve({ status: 'done', result: attach(outcome.result) });
        else resolve({ status: outcome.status, message: outcome.message });
      }
    };
    const cancel = () => resolve(CANCELLED);
    this.child.on('message', receive);
    signal?.addEventListener('abort', cancel);
    if (signal?.aborted) cancel();
    else this.child.send(job);
    const outcome = await promise;
    this.child.off('message', receive);
    signal?.removeEventListener('abort', cancel);
    if (!['done', 'refused', 'failed'].includes(outcome.status)) await this.end();
    return withReached(outcome, reached);
  }

  async end(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.gone;
  }
}

/** Runs a job in a child process of its own. Resolves once the child is gone, and never rejects. */
export async function runJob(job: Job, controls: JobControls = {}): Promise<Outcome> {
  const child = new JobProcess();
  const outcome = await child.run(job, controls);
  await child.end();
  return outcome;
}
