// Finds the inputs at which the model meets measurements, and how well the measurements determine them.
import { InputError } from '../errors.ts';
import { dotProduct, multiply, symmetricEigen, transpose } from '../linalg/small.ts';
import { formatList, formatNumber, formatQuantity } from '../model/format.ts';
import { emptyResult, type Result } from '../results.ts';
import { isDone, readValue, type CaseRecord, type StudyContext, type StudyReading } from './case.ts';
import { fitLeastSquares, type Fit, type Unknown } from './least-squares.ts';
import { measurementsOf, type Measurement } from './measurements.ts';
import { seriesOf } from './outputs.ts';
import type { StudyOf } from './schema.ts';

/** A standard error above this share of a value, or a misfit above so many uncertainties, draws a warning. */
const [LOOSE, MISFIT] = [0.25, 3];

type Calibration = StudyOf<'calibration'>;

export function unknownsOf(study: Calibration, { inputs, units }: StudyReading): Unknown[] {
  const { targets, curve } = study;
  if (targets.length === 0 && !curve)
    throw new InputError('needs measured values or a curve.', ['study', 'targets']);
  if (curve && (curve.points ? (curve.file ?? curve.columns) : !(curve.file && curve.columns)))
    throw new InputError('needs either points, or a file and its columns.', ['study', 'curve']);
  if (!curve && targets.length < inputs.length)
    throw new InputError(`${targets.length} values cannot determine ${inputs.length} inputs.`, [
      'study',
      'targets',
    ]);
  return study.inputs.map((given, i) => {
    const path = ['study', 'inputs', i];
    if (inputs[i].whole)
      throw new InputError('is a whole number, which cannot be calibrated.', [...path, 'path']);
    const read = (key: 'start' | 'minimum' | 'maximum') =>
      given[key] === undefined ? undefined : readValue(given[key], inputs[i], units, ['inputs', i, key]);
    const start = read('start') ?? inputs[i].value;
    const [minimum, maximum] = [read('minimum') ?? -Infinity, read('maximum') ?? Infinity];
    if (start === undefined) throw new InputError('needs a start, because the model gives no value.', path);
    if (!(minimum < maximum && start >= minimum && start <= maximum))
      throw new InputError(
        `starts at ${formatNumber(start)}, which is not between its minimum and maximum.`,
        path,
      );
    if (start === 0 && !Number.isFinite(maximum - minimum))
      throw new InputError(
        'starts at 0, which tells nothing of its size. Give another start, or both bounds.',
        path,
      );
    return { start, minimum, maximum };
  });
}

/** From the uncertainties, raised by the misfit where that is the larger. */
function standardErrors({ slopes, sizes, residuals, point }: Fit): number[] {
  if (slopes.length === 0) return point.map(() => NaN);
  const freedom = residuals.length - point.length;
  const variance = Math.max(1, freedom > 0 ? dotProduct(residuals, residuals) / freedom : 0);
  const { values, vectors } = symmetricEigen(multiply(slopes, transpose(slopes)));
  const floor = Math.max(1e-14 * values.at(-1)!, 1e-12);
  return sizes.map((size, i) => {
    const spread = values.reduce((sum, value, k) => sum + vectors[k][i] ** 2 / Math.max(value, floor), 0);
    return size * Math.sqrt(variance * spread);
  });
}

function describeFit(result: Result, { inputs, units }: StudyContext, unknowns: Unknown[], fit: Fit): void {
  const errors = standardErrors(fit);
  inputs.forEach(({ key, dimension }, i) =>
    result.quantities.push({
      key,
      label: key,
      section: 'Calibrated inputs',
      dimension,
      value: [fit.point[i], errors[i]],
      labels: ['value', 'standard error'],
      note: `Started from ${formatQuantity(unknowns[i].start, dimension, units)}.`,
      headline: true,
    }),
  );
  const naming = (chosen: (i: number) => boolean) =>
    formatList(inputs.flatMap(({ key }, i) => (chosen(i) ? key : [])));
  const loose = naming((i) => errors[i] > LOOSE * fit.sizes[i]);
  const bound = naming((i) => fit.point[i] === unknowns[i].minimum || fit.point[i] === unknowns[i].maximum);
  if (loose)
    result.warnings.push(`The measurements hardly determine ${loose}: other values fit about as well.`);
  if (bound)
    result.warnings.push(`The search ended on a bound of ${bound}, so the best fit may lie beyond it.`);
  if (fit.trouble) {
    result.converged = false;
    result.warnings.push(`The calibration has not converged: ${fit.trouble}.`);
  }
  result.curves.push({
    key: 'misfit',
    label: 'Misfit',
    section: 'Calibrated inputs',
    x: { label: 'Iteration', dimension: 'none' },
    y: { label: 'Mean misfit over the uncertainty', dimension: 'none', logarithmic: true },
    convergence: true,
    series: [
      {
        label: 'Misfit',
        x: [...fit.history.keys()],
        y: fit.history.map((sum) => Math.max(1e-12, Math.sqrt(sum / fit.residuals.length))),
      },
    ],
  });
}

function describeAgreement(
  result: Result,
  study: Calibration,
  measured: Measurement[],
  [first, last]: CaseRecord[],
) {
  const section = 'Agreement with the measurements';
  const labels = ['measured', 'calibrated', 'at the start'];
  for (const { key, label, dimension, value, x, computed } of measured) {
    if (x !== undefined) continue;
    result.quantities.push({
      key,
      label,
      section,
      dimension,
      value: [value, computed(last), computed(first)],
      labels,
    });
  }
  const misfits = measured.map(
    ({ value, uncertainty, computed }) => Math.abs(computed(last) - value) / uncertainty,
  );
  const worst = misfits.reduce((best, misfit, i) => (misfit > misfits[best] ? i : best), 0);
  if (misfits[worst] > MISFIT)
    result.warnings.push(
      `The best fit misses the measured ${measured[worst].label} by ${formatNumber(misfits[worst], 2)} times its uncertainty.`,
    );
  result.warnings.push(...last.warnings);
  if (!study.curve) return;
  const points = measured.filter(({ x }) => x !== undefined);
  const { key, label, x, y } = last.curve!;
  const series = [
    {
      label: 'Measured',
      x: points.map((own) => own.x!),
      y: points.map(({ value }) => value),
      style: 'points' as const,
    },
    { ...seriesOf(last.curve!, study.curve.series), label: 'Calibrated', style: undefined },
    { ...seriesOf(first.curve!, study.curve.series), label: 'At the start', style: 'dashed' as const },
  ];
  result.curves.push({ key, label, section, x, y, series });
}

export async function calibrate(study: Calibration, context: StudyContext): Promise<Result> {
  const unknowns = unknownsOf(study, context);
  const [first] = await context.evaluate([unknowns.map(({ start }) => start)]);
  if (!isDone(first) || first.message) throw new InputError(`cannot start. ${first.message}`, ['study']);
  const measured = measurementsOf(study, first, context);
  const residualsOf = (record: CaseRecord) => {
    const residuals = measured.map(
      ({ computed, value, uncertainty }) => (computed(record) - value) / uncertainty,
    );
    return residuals.every(Number.isFinite) ? residuals : undefined;
  };
  const start = residualsOf(first);
  if (!start) throw new InputError('cannot start: a measured output has no finite value there.', ['study']);
  const residualsAt = async (points: number[][]) => (await context.evaluate(points)).map(residualsOf);
  const fit = await fitLeastSquares(residualsAt, unknowns, start, study.maximumIterations);
  const [last] = await context.evaluate([fit.point]);
  const result = emptyResult();
  describeFit(result, context, unknowns, fit);
  describeAgreement(result, study, measured, [first, last]);
  return result;
}
