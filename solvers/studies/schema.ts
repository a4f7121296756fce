// The `study` block. Its values stay as written, because their dimension is that of the input they are for.
import * as z from 'zod';
import { modelName } from '../links/schema.ts';
import { field, file, list, object, optional, quantity, type Reading } from '../model/schema.ts';

export const MOST_CASES = 100_000;
const MOST_INPUTS = 50;
const MOST_OUTPUTS = 200;

const value = z.union([z.number(), z.string()]);
const output = z.string().min(1).meta({ suggestions: 'outputs' });
const curveKey = z.string().min(1).meta({ suggestions: 'curves' });

export type Written = z.output<typeof value>;

function inputs<Shape extends z.ZodRawShape>(help: string, shape: Shape) {
  const path = z.string().min(1).meta({ suggestions: 'inputs' });
  const input = object({
    path: field('Input', 'Such as materials.epoxy.E. Lists count from 0.', path),
    model: modelName('The linked model that has this input, if not this one.').optional(),
    ...shape,
  });
  return field('Inputs', help, z.array(input).min(1).max(MOST_INPUTS));
}

function distribution(reading: Reading) {
  const bounds = { minimum: field('Minimum', '', value), maximum: field('Maximum', '', value) };
  const moments = {
    mean: field('Mean', 'Of the input itself.', value),
    deviation: field('Deviation', 'The standard deviation, or its share of the mean, such as "5 %".', value),
  };
  return z.discriminatedUnion('type', [
    object({ type: z.literal('normal'), ...moments }),
    object({ type: z.literal('lognormal'), ...moments }),
    object({ type: z.literal('uniform'), ...bounds }),
    object({ type: z.literal('triangular'), ...bounds, mode: field('Mode', 'The likeliest value.', value) }),
    object({
      type: z.literal('weibull'),
      scale: field('Scale', 'The value that 63 % fall below.', value),
      shape: field('Shape', "Weibull's modulus.", quantity(reading, 'none', { above: 0 })),
    }),
  ]);
}

function calibrationKeys(reading: Reading) {
  const tolerance = (of: string) =>
    optional('Uncertainty', `Of the measurement, which weighs it. 1 % of ${of} by default.`, value);
  const target = object({
    output: field('Output', 'Such as youngsModuli.x.', output),
    value: field('Measured', 'The value to meet.', value),
    uncertainty: tolerance('the value'),
  });
  const curve = object({
    output: field('Curve', 'The key of one of the curves that the model gives.', curveKey),
    series: optional('Series', 'Its label, if the curve has several.', z.string()),
    points: optional('Points', 'Measured pairs of x and y.', z.array(list(value, 2)).min(1).max(10_000)),
    file: optional('File', 'A CSV table, in place of points.', file(reading)),
    columns: optional('Columns', 'The headings of x and y in the file.', list(z.string(), 2)),
    uncertainty: tolerance('the largest y'),
  });
  return {
    inputs: inputs('The values to find.', {
      start: optional('Start', "The first guess. The model's own value by default.", value),
      minimum: optional('Minimum', 'The search stays above this.', value),
      maximum: optional('Maximum', 'The search stays below this.', value),
    }),
    targets: field('Measured values', '', z.array(target).max(MOST_OUTPUTS).default([])),
    curve: optional('Measured curve', '', curve),
    maximumIterations: field('Iteration limit', '', z.int().min(1).max(500).default(40)),
  };
}

export function studySchema(reading: Reading) {
  const values = z.array(value).min(1).max(MOST_CASES);
  const count = z.int().min(2).max(MOST_CASES);
  const results = {
    outputs: optional(
      'Outputs',
      'Keys of results, such as [youngsModuli.x, density]. The headline results by default.',
      z
        .union([output.transform((name) => [name]), z.array(output).min(1).max(MOST_OUTPUTS)])
        .meta({ suggestions: 'outputs' }),
    ),
    curve: optional('Curve', 'The key of a curve, which is drawn for all cases together.', curveKey),
  };
  return z.discriminatedUnion('type', [
    object({
      type: z.literal('grid'),
      inputs: inputs('Every combination of their values is a case.', {
        values: optional('Values', 'A list, in place of a range.', values),
        from: optional('From', 'The first value of a range.', value),
        to: optional('To', 'The last value of a range.', value),
        count: optional('Count', 'Of values in the range.', count),
        logarithmic: optional('Logarithmic', 'Spaces them by a constant factor.', z.boolean()),
      }),
      ...results,
    }),
    object({
      type: z.literal('table'),
      file: field('File', 'A CSV table with a row for each case.', file(reading)),
      inputs: inputs('Each has a column.', {
        column: optional('Column', 'Its heading, if that is not the path.', z.string().min(1)),
      }),
      ...results,
    }),
    object({
      type: z.literal('sampling'),
      method: field('Method', '', z.enum(['latinHypercube', 'monteCarlo']).default('latinHypercube')),
      cases: field('Cases', 'How many samples.', count),
      seed: field('Seed', 'The same seed gives the same samples.', z.int().min(0).default(1)),
      inputs: inputs('They vary independently.', {
        distribution: field('Distribution', '', distribution(reading)),
      }),
      ...results,
    }),
    object({
      type: z.literal('convergence'),
      inputs: inputs('Element sizes or counts, which change together. The first measures the refinement.', {
        values: field('Values', 'From coarse to fine; at least three.', z.array(value).min(3).max(20)),
      }),
      ...results,
    }),
    object({ type: z.literal('calibration'), ...calibrationKeys(reading) }),
  ]);
}

export type Study = z.output<ReturnType<typeof studySchema>>;
export type StudyOf<Type extends Study['type']> = Extract<Study, { type: Type }>;
export type Distribution = StudyOf<'sampling'>['inputs'][number]['distribution'];

export const STUDY_TITLES: Record<Study['type'], string> = {
  grid: 'Grid of cases',
  table: 'Table of cases',
  sampling: 'Sampling',
  convergence: 'Mesh convergence',
  calibration: 'Calibration',
};
