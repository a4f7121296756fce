// One case of a study, with its whole chain, in the process that has been given the study.
import { createHash } from 'node:crypto';
import { InputError, OutOfMemoryError } from '../../solvers/errors.ts';
import { describeProblem, type Problem } from '../../solvers/model/problem.ts';
import { suggest } from '../../solvers/model/schema.ts';
import { convertUnits, writtenQuantity } from '../../solvers/model/units.ts';
import { emptyResult, type Result } from '../../solvers/results.ts';
import { pickOutputs } from '../../solvers/studies/outputs.ts';
import { wantedOf } from '../../solvers/studies/study.ts';
import { MISSING, type CaseJob, type Job, type Outcome, type SolveJob } from '../jobs/messages.ts';
import { failure, performJob } from '../jobs/perform.ts';
import { runModel } from '../jobs/run-model.ts';
import { foundFile } from '../links/places.ts';
import type { Found } from '../links/resolve.ts';
import { foundIn, runChain } from '../links/run-chain.ts';
import { assign } from '../model/assignment.ts';
import { ModelDocument, ModelError } from '../model/document.ts';
import { loadModelText, type LoadedModel } from '../model/load.ts';

let base: LoadedModel;
/** The data of each text that the study changes, as JSON. */
let texts: Map<string, string>;
/** What linked models have found in earlier cases. */
const known = new Map<string, Found>();

function adopt({ text, files }: NonNullable<CaseJob['base']>): void {
  base = loadModelText(text, files);
  const changed = new Set(['', ...base.model.study!.inputs.flatMap((input) => input.files)]);
  const dataOf = (file: string) =>
    new ModelDocument(file ? Buffer.from(files.get(file)!).toString() : text).data();
  texts = new Map([...changed].map((file) => [file, JSON.stringify({ ...dataOf(file), study: undefined })]));
  known.clear();
}

function modelAt(point: number[]): LoadedModel {
  const data = new Map([...texts].map(([file, text]) => [file, JSON.parse(text) as Record<string, unknown>]));
  base.model.study!.inputs.forEach(({ files, path, dimension, units }, i) => {
    const value = writtenQuantity(
      convertUnits(point[i], dimension, base.model.units, units),
      dimension,
      units,
    );
    for (const file of files) assign(data.get(file)!, path, value);
  });
  const files = new Map(base.files);
  for (const [file, own] of data) {
    if (!file) continue;
    files.set(file, Buffer.from(JSON.stringify(own)));
    // What this model and those after it had found no longer holds.
    const steps = file.split('/');
    steps.forEach((_, i) => files.delete(foundFile(steps.slice(0, i + 1).join('/'))));
  }
  return loadModelText(JSON.stringify(data.get('')), files);
}

/** A scan is the same in every case, and is hashed only once. */
const fingerprints = new WeakMap<Uint8Array, Buffer>();

function identityOf({ document, files }: LoadedModel): string {
  const hash = createHash('sha256').update(document.text);
  for (const [name, bytes] of files) {
    if (!fingerprints.has(bytes)) fingerprints.set(bytes, createHash('sha256').update(bytes).digest());
    hash.update(name).update(fingerprints.get(bytes)!);
  }
  return hash.digest('hex');
}

function wantedPart(result: Result): Result {
  const wanted = wantedOf(base.model.study!.settings);
  const { figures, missing } = pickOutputs(result, wanted.outputs);
  const curves = result.curves.filter(({ key }) => key === wanted.curve);
  const lacking =
    wanted.curve && curves.length === 0
      ? `The model gives no curve "${wanted.curve}".${suggest(
          wanted.curve,
          result.curves.map(({ key }) => key),
        )}`
      : missing;
  const checks = result.checks.filter(({ passed }) => !passed);
  if (lacking) checks.push({ section: MISSING, label: lacking, value: 1, limit: 0, passed: false });
  const quantities = figures.map((figure) => ({ ...figure, section: '' }));
  return {
    ...emptyResult(),
    converged: result.converged,
    warnings: result.warnings,
    quantities,
    curves,
    checks,
  };
}

/** A case has no lines of its own. */
const refusal = (problem: Problem) => new InputError(describeProblem({ ...problem, line: undefined }, ''));

const runHere = (job: Job): Promise<Outcome> =>
  performJob(job as SolveJob).then((result) => ({ status: 'done', result }), failure);

export async function performCase({ base: given, point, threads }: CaseJob): Promise<Result> {
  if (given) adopt(given);
  let input: LoadedModel;
  try {
    input = modelAt(point);
  } catch (error) {
    throw error instanceof ModelError ? refusal(error.problems[0]) : error;
  }
  const { outcome } = await runChain(input, {
    solve: (own) => runModel(own, { threads, fields: false }, runHere),
    recall: (own) => known.get(identityOf(own)),
    keep(own, _, ended) {
      if (ended.status === 'done' && ended.result.converged)
        known.set(identityOf(own), foundIn(ended.result));
    },
  });
  if (outcome.status === 'done') return wantedPart(outcome.result);
  if (outcome.status === 'refused') throw refusal(outcome.problem);
  throw outcome.status === 'out-of-memory'
    ? new OutOfMemoryError(outcome.message)
    : new Error(outcome.message);
}
