// Child processes that run the cases of one study side by side, as many as cores and memory allow.
import { setMaxListeners } from 'node:events';
import { failedCase, type CaseRecord } from '../../solvers/studies/case.ts';
import { MISSING, type Outcome } from '../jobs/messages.ts';
import { JobProcess } from '../jobs/run-job.ts';
import type { LoadedModel } from '../model/load.ts';

/** Later cases may need more than the earlier ones. */
const MARGIN = 1.5;
/** A process that holds more than this after a case is replaced, which returns its memory at once. */
const MOST_HELD = 1e9;

export interface PoolSettings {
  cores: number;
  /** One case at a time on all cores, for cases that differ too much in size to be planned. */
  oneByOne?: boolean;
  signal?: AbortSignal;
  /** The bytes that are free. */
  freeMemory?: () => number;
}

export function recordOf(outcome: Outcome): CaseRecord {
  if (outcome.status === 'refused') return failedCase('refused', outcome.problem.message);
  if (outcome.status !== 'done') return failedCase(outcome.status, outcome.message);
  const { converged, warnings, checks, quantities, curves } = outcome.result;
  if (!converged) return failedCase('unconverged', warnings.join(' '));
  const failed = checks.find(({ section }) => section !== MISSING);
  if (failed) return failedCase('check failed', `A cross-check failed: ${failed.label}.`);
  const outputs = quantities.map(({ key, label, dimension, value }) => ({
    key,
    label,
    dimension,
    value: value as number,
  }));
  return { status: 'done', message: checks[0]?.label ?? '', outputs, curve: curves[0], warnings };
}

export class CasePool {
  /** The most cases that have run at once. */
  busiest = 0;
  private readonly input: LoadedModel;
  private readonly settings: PoolSettings;
  private readonly idle: JobProcess[] = [];
  private readonly free: number;
  /** The most memory that a case has needed. Until one has ended that is unknown, and it runs alone. */
  private peak = 0;

  constructor(input: LoadedModel, settings: PoolSettings) {
    this.input = input;
    this.settings = settings;
    this.free = (settings.freeMemory ?? process.availableMemory)();
  }

  /** Calls `report` as each case ends. If that throws, or on a cancel, no more cases start. */
  async run(points: number[][], report: (index: number, record: CaseRecord) => void): Promise<void> {
    const crowded: number[] = [];
    await this.drain(
      [...points.keys()],
      () => this.room(),
      async (index, signal) => {
        const record = await this.runCase(points[index], signal);
        // The system may have ended it for the memory that the others held.
        const squeezed = record.status === 'out-of-memory' || record.message.includes('SIGKILL');
        if (squeezed && this.busiest > 1) crowded.push(index);
        else if (record.status !== 'cancelled') report(index, record);
      },
    );
    if (crowded.length > 0) await this.end();
    await this.drain(
      crowded,
      () => 1,
      async (index, signal) => {
        const record = await this.runCase(points[index], signal);
        if (record.status !== 'cancelled') report(index, record);
      },
    );
  }

  async end(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((child) => child.end()));
  }

  private room(): number {
    if (this.peak === 0 || this.settings.oneByOne) return 1;
    return Math.max(1, Math.min(this.settings.cores, Math.floor(this.free / (MARGIN * this.peak))));
  }

  private async drain(
    indices: number[],
    room: () => number,
    perform: (index: number, signal: AbortSignal) => Promise<void>,
  ) {
    const failed = new AbortController();
    const signal = AbortSignal.any([failed.signal, ...(this.settings.signal ? [this.settings.signal] : [])]);
    setMaxListeners(0, signal);
    const running = new Set<Promise<unknown>>();
    for (const index of indices) {
      while (running.size >= room()) await Promise.race(running);
      if (signal.aborted) break;
      const task = perform(index, signal)
        .catch((error: unknown) => failed.abort(error))
        .finally(() => running.delete(task));
      this.busiest = Math.max(this.busiest, running.add(task).size);
    }
    await Promise.all(running);
    failed.signal.throwIfAborted();
  }

  private async runCase(point: number[], signal: AbortSignal): Promise<CaseRecord> {
    const { document, files } = this.input;
    const { cores, oneByOne } = this.settings;
    const waiting = this.idle.pop();
    const child = waiting?.alive ? waiting : new JobProcess();
    const base = child === waiting ? undefined : { text: document.text, files };
    const outcome = await child.run({ kind: 'case', base, point, threads: oneByOne ? cores : 1 }, { signal });
    // A case that is refused at once says nothing of the memory that the others need.
    if (outcome.status === 'done') this.peak = Math.max(this.peak, child.memory.peak);
    if (child.alive && child.memory.held < MOST_HELD) this.idle.push(child);
    else await child.end();
    return recordOf(outcome);
  }
}
