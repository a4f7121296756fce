// A study, from its block to its result. Where the cases run is the caller's matter.
import type { Method } from '../analysis.ts';
import { InputError } from '../errors.ts';
import { emptyResult, type Result } from '../results.ts';
import { calibrate, unknownsOf } from './calibration.ts';
import { requireOutputs, type StudyContext, type StudyReading } from './case.ts';
import { describeCases, outputsOf } from './describe-cases.ts';
import { describeRanges, describeStatistics } from './describe-statistics.ts';
import { describeCurves, describeLines, describeScatter, describeSensitivities } from './describe-trends.ts';
import { planCases } from './points.ts';
import { describeConvergence } from './richardson.ts';
import type { Study } from './schema.ts';

/** All that can be checked without a run or a file. */
export function validateStudy(study: Study, reading: Omit<StudyReading, 'readTable'>): void {
  const withoutFiles = { ...reading, readTable: () => ({ columns: [], rows: [], warnings: [] }) };
  if (study.type === 'calibration') unknownsOf(study, withoutFiles);
  else if (study.type === 'sampling') planCases({ ...study, cases: 2 }, withoutFiles);
  else if (study.type !== 'table') planCases(study, withoutFiles);
}

/** What each case must report. Without `outputs`, its headline results. */
export function wantedOf(study: Study): { outputs?: string[]; curve?: string } {
  if (study.type !== 'calibration') return { outputs: study.outputs, curve: study.curve };
  return { outputs: study.targets.map(({ output }) => output), curve: study.curve?.output };
}

export async function performStudy(study: Study, context: StudyContext): Promise<Result> {
  if (study.type === 'calibration') return calibrate(study, context);
  const { warnings, ...plan } = planCases(study, context);
  const records = await context.evaluate(plan.points);
  if (records.every(({ status }) => status === 'refused'))
    throw new InputError(`has no case that can run. The first: ${records[0].message}`, ['study']);
  requireOutputs(records);
  const cases = { ...plan, records, inputs: context.inputs, units: context.units };
  const outputs = outputsOf(cases);
  const result = { ...emptyResult(), warnings };
  if (study.type === 'convergence') describeConvergence(result, cases, outputs);
  else {
    if (study.type === 'sampling') describeStatistics(result, cases, outputs);
    else describeRanges(result, outputs);
    (study.type === 'grid' ? describeLines : describeScatter)(result, cases, outputs);
    if (study.type === 'sampling' || study.inputs.length > 1) describeSensitivities(result, cases, outputs);
  }
  describeCurves(result, cases);
  describeCases(result, cases, outputs);
  return result;
}

const SUMMARIES: Record<Study['type'], string> = {
  grid: 'The model is run for every combination of the values of the study.',
  table: 'The model is run for every row of the table of cases.',
  sampling:
    'The model is run for seeded random values of the inputs, which are independent of each other. The percentiles are those of the sample, and are no design values.',
  convergence:
    "The model is run on successively finer meshes. Richardson's extrapolation from the three finest estimates the order and the remaining error.",
  calibration:
    "Levenberg and Marquardt's method minimises the squared misfits, each over its uncertainty, with derivatives from differences. It finds the nearest minimum, and its standard errors are those of the model linearised there.",
};

/** For reports. */
export function withStudy(method: Method, study: Study | undefined): Method {
  return study ? { ...method, summary: `${SUMMARIES[study.type]} In each run: ${method.summary}` } : method;
}
