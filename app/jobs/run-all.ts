// All that running a model takes: the linked models that are out of date, and then the model or its study.
import type { Progress } from '../../solvers/analysis.ts';
import type { Found } from '../links/resolve.ts';
import { foundIn, runChain, runLinks, type ChainEnd, type ChainSteps } from '../links/run-chain.ts';
import type { LoadedModel } from '../model/load.ts';
import { hashInput } from '../store/input-hash.ts';
import type { Journal } from '../studies/journal.ts';
import { runStudy } from '../studies/run-study.ts';
import type { Ending, Outcome } from './messages.ts';
import { runModel, type RunOptions } from './run-model.ts';

export interface Solved {
  outcome: Outcome;
  seconds: number;
}

export interface LinkedRun {
  name: string;
  input: LoadedModel;
  outcome: Ending;
  started: Date;
  seconds: number;
}

/** Where runs outlast this one. */
export interface RunStore {
  recall?: ChainSteps['recall'];
  keep?(run: LinkedRun): unknown;
  journal?: Journal;
  /** Stands around each solve, and may answer it from what it has kept. */
  perform?(solve: () => Promise<Solved>): Promise<Solved>;
}

export async function runAll(
  given: LoadedModel,
  options: RunOptions,
  store: RunStore = {},
): Promise<ChainEnd> {
  // A model that the chain names twice runs once.
  const known = new Map<string, Found>();
  let seconds = 0;
  async function perform(action: () => Promise<Outcome>): Promise<Outcome> {
    const timed = async (start = performance.now()) => ({
      outcome: await action(),
      seconds: (performance.now() - start) / 1000,
    });
    const solved = await (store.perform ? store.perform(timed) : timed());
    seconds = solved.seconds;
    return solved.outcome;
  }
  const steps: ChainSteps = {
    recall: (input, name) => known.get(hashInput(input)) ?? store.recall?.(input, name),
    solve(input, name) {
      const onProgress = (progress: Progress) =>
        options.onProgress?.(name ? { ...progress, stage: `${name}: ${progress.stage}` } : progress);
      return perform(() => runModel(input, { ...options, onProgress }));
    },
    keep(input, name, outcome, started) {
      if (outcome.status === 'refused') return undefined;
      if (outcome.status === 'done') known.set(hashInput(input), foundIn(outcome.result));
      return store.keep?.({ name, input, outcome, started, seconds });
    },
  };
  if (!given.model.study) return runChain(given, steps);
  // The chain as it is written runs first, so that the cases share what they do not change.
  const { input, outcome } = await runLinks(given, steps);
  return {
    input,
    outcome: outcome ?? (await perform(() => runStudy(input, { ...options, journal: store.journal }))),
  };
}
