import { availableParallelism } from 'node:os';
import { analysisOfType } from '../../solvers/catalog.ts';
import { implausibleValues } from '../../solvers/model/plausible.ts';
import type { LoadedModel } from '../model/load.ts';
import type { Outcome } from './messages.ts';
import { runJob, type JobControls } from './run-job.ts';

export interface RunOptions extends JobControls {
  threads?: number;
  fields: boolean;
  /** Keeps the converged steps if the run fails. */
  checkpoints?: boolean;
}

/** The one way a single model is solved, for the command line, the window and the verification cases alike. */
export async function runModel(
  { document, model, files, warnings }: LoadedModel,
  options: RunOptions,
  run = runJob,
): Promise<Outcome> {
  const { type, units, data } = model;
  if (model.links.some(({ found }) => !found)) throw new Error('The linked models have not been run.');
  const { threads = availableParallelism(), fields, checkpoints = false } = options;
  const outcome = await run(
    { kind: 'solve', type, units, model: data, files, threads, fields, checkpoints },
    options,
  );
  const analysis = analysisOfType(type)!;
  if (outcome.status === 'done')
    outcome.result.warnings.unshift(...warnings, ...implausibleValues(analysis, data, units));
  if (outcome.status === 'refused') Object.assign(outcome.problem, document.locate(outcome.problem.path));
  return outcome;
}
