// Runs a study's cases on this machine, and resumes one that was interrupted.
import { availableParallelism } from 'node:os';
import type { Progress } from '../../solvers/analysis.ts';
import {
  failedCase,
  isDone,
  requireOutputs,
  type CaseRecord,
  type StudyContext,
  type StudyReading,
} from '../../solvers/studies/case.ts';
import { performStudy } from '../../solvers/studies/study.ts';
import type { Outcome } from '../jobs/messages.ts';
import { failure, tableReader } from '../jobs/perform.ts';
import { CANCELLED, type JobControls } from '../jobs/run-job.ts';
import type { LoadedModel } from '../model/load.ts';
import { caseKeys, isFinal, type Entry, type Journal } from './journal.ts';
import { CasePool } from './pool.ts';

/** Each write waits for the disk, so quick cases are written together. */
const WRITE_INTERVAL = 250;
/** If so many first cases all lack an output, its name is taken to be wrong. */
const TRIES_FOR_A_NAME = 3;

export interface StudyOptions extends JobControls {
  threads?: number;
  journal?: Journal;
}

export function readingOf({ model, files }: LoadedModel, warnings?: Set<string>): StudyReading {
  return {
    units: model.units,
    inputs: model.study!.inputs,
    readTable: tableReader(files, warnings),
  };
}

/** The study's result from cases that `evaluate` runs, or has run. */
export async function studyOutcome(input: LoadedModel, evaluate: StudyContext['evaluate']): Promise<Outcome> {
  try {
    const warnings = new Set(input.warnings);
    const result = await performStudy(input.model.study!.settings, {
      ...readingOf(input, warnings),
      evaluate,
    });
    result.warnings.unshift(...warnings);
    return { status: 'done', result };
  } catch (error) {
    const outcome = failure(error);
    if (outcome.status === 'refused')
      Object.assign(outcome.problem, input.document.locate(outcome.problem.path));
    return outcome;
  }
}

export class CaseRunner {
  /** How many cases this runner has run, and how many it has taken from the journal. */
  readonly counts = { run: 0, reused: 0 };
  readonly used = new Set<string>();
  private readonly options: StudyOptions;
  private readonly open: boolean;
  private readonly pool: CasePool;
  private readonly keyOf: (point: number[]) => string;
  private readonly known: Map<string, CaseRecord>;
  private unwritten: Entry[] = [];
  private writtenAt = -Infinity;
  private timer?: NodeJS.Timeout;

  constructor(input: LoadedModel, options: StudyOptions) {
    const { type } = input.model.study!.settings;
    const { threads: cores = availableParallelism(), signal, journal } = options;
    this.options = options;
    this.open = type === 'calibration';
    this.pool = new CasePool(input, { cores, signal, oneByOne: type === 'convergence' });
    this.keyOf = caseKeys(input);
    this.known = new Map(journal?.read().filter(([, record]) => isFinal(record)));
  }

  /** `onRecord` may stop the rest by throwing. */
  async run(points: number[][], onRecord?: (record: CaseRecord) => void): Promise<CaseRecord[]> {
    const keys = points.map(this.keyOf);
    const wanted = new Map(keys.map((key, i) => [key, points[i]]));
    const todo = [...wanted].filter(([key]) => !this.known.has(key));
    this.counts.reused += [...wanted.keys()].filter(
      (key) => this.known.has(key) && !this.used.has(key),
    ).length;
    for (const key of keys) this.used.add(key);
    let finished = wanted.size - todo.length;
    this.announce(finished, wanted.size);
    await this.pool.run(
      todo.map(([, point]) => point),
      (index, record) => {
        this.remember(todo[index][0], record);
        this.announce(++finished, wanted.size, record);
        onRecord?.(record);
      },
    );
    if (this.open) this.options.signal?.throwIfAborted();
    return keys.map((key) => this.known.get(key) ?? failedCase('cancelled', 'It was not run.'));
  }

  async end(): Promise<void> {
    await this.pool.end();
    this.write();
  }

  private remember(key: string, record: CaseRecord): void {
    this.counts.run++;
    this.known.set(key, record);
    this.unwritten.push([key, record]);
    if (performance.now() - this.writtenAt > WRITE_INTERVAL) return this.write();
    this.timer ??= setTimeout(() => {
      try {
        this.write();
      } catch {
        // The entries stay, and the next write reports the cause.
      }
    }, WRITE_INTERVAL);
  }

  private write(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.unwritten.length > 0) this.options.journal?.add(this.unwritten);
    [this.unwritten, this.writtenAt] = [[], performance.now()];
  }

  private announce(finished: number, total: number, record?: CaseRecord): void {
    const { run, reused } = this.counts;
    const figure = record?.outputs[0];
    const point: Progress['point'] = figure && {
      curve: { label: figure.label, x: { label: 'Cases run', dimension: 'none' }, y: figure },
      series: figure.label,
      x: run,
      y: figure.value,
    };
    const earlier = reused > 0 ? `, ${reused} of them from before` : '';
    // A calibration cannot know how many cases it will take.
    const progress = this.open
      ? { stage: `Calibrating: ${run + reused} cases${earlier}`, fraction: 1 - 0.97 ** (run + reused) }
      : { stage: `${finished} of ${total} cases${earlier}`, fraction: finished / total };
    this.options.onProgress?.({ ...progress, point });
  }
}

export async function runStudy(input: LoadedModel, options: StudyOptions): Promise<Outcome> {
  const runner = new CaseRunner(input, options);
  const first: CaseRecord[] = [];
  function watchFirst(record: CaseRecord): void {
    if (isDone(record) && first.length < TRIES_FOR_A_NAME && first.push(record) === TRIES_FOR_A_NAME)
      requireOutputs(first);
  }
  const outcome = await studyOutcome(input, (points) => runner.run(points, watchFirst)).finally(() =>
    runner.end(),
  );
  if (options.signal?.aborted)
    return outcome.status === 'done' ? { ...CANCELLED, result: outcome.result } : CANCELLED;
  if (outcome.status === 'done') options.journal?.prune?.(runner.used);
  return outcome;
}
