// What a calibration must meet. The first case shows the dimension of each output.
import { InputError, atField } from '../errors.ts';
import { formatNumber } from '../model/format.ts';
import { largestOf, type Figure } from '../model/presentation.ts';
import type { Curve } from '../results.ts';
import { outputOf, readColumn, readSpread, readValue, type CaseRecord, type StudyReading } from './case.ts';
import { seriesOf } from './outputs.ts';
import type { StudyOf } from './schema.ts';

const USUAL_UNCERTAINTY = '1 %';

type Calibration = StudyOf<'calibration'>;

export interface Measurement extends Figure {
  uncertainty: number;
  /** Of a point of the curve. */
  x?: number;
  computed(record: CaseRecord): number;
}

/** NaN beyond the ends, and on a curve that turns back, where x does not tell the point. */
function interpolate({ x, y }: Curve['series'][number], at: number): number {
  const way = Math.sign(x.at(-1)! - x[0]);
  const slack = 1e-9 * Math.abs(x.at(-1)! - x[0]);
  if (x.some((value, i) => way * (value - x[i - 1]) < -slack) || way * (x[0] - at) > slack) return NaN;
  const i = x.findIndex((value, k) => k > 0 && value !== x[k - 1] && way * (value - at) >= -slack);
  return y[i - 1] + ((at - x[i - 1]) / (x[i] - x[i - 1])) * (y[i] - y[i - 1]);
}

function measuredPoints(given: NonNullable<Calibration['curve']>, curve: Curve, reading: StudyReading) {
  const { points, file, columns } = given;
  const kinds = [curve.x, curve.y].map(({ dimension }) => ({ dimension, whole: false }));
  if (points)
    return kinds.map((kind, k) =>
      points.map((pair, i) => readValue(pair[k], kind, reading.units, ['curve', 'points', i, k])),
    );
  const table = atField(['study', 'curve', 'file'], () => reading.readTable(file!, columns!));
  if (table.rows.length === 0) throw new InputError('has no rows.', ['study', 'curve', 'file']);
  return kinds.map((kind, k) => readColumn(table, columns![k], kind, reading.units, ['curve', 'file']));
}

function onCurve(
  given: NonNullable<Calibration['curve']>,
  curve: Curve,
  reading: StudyReading,
): Measurement[] {
  const [xs, ys] = measuredPoints(given, curve, reading);
  const { dimension, label } = curve.y;
  const spread = given.uncertainty ?? USUAL_UNCERTAINTY;
  const uncertainty = readSpread(spread, largestOf(ys), dimension, reading.units, ['curve', 'uncertainty']);
  const line = seriesOf(curve, given.series);
  const outside = xs.find((x) => Number.isNaN(interpolate(line, x)));
  if (outside !== undefined) {
    const range = `${formatNumber(line.x[0])} to ${formatNumber(line.x.at(-1)!)}`;
    throw new InputError(
      `has a point at ${formatNumber(outside)}. The model's curve runs from ${range}, and must pass it without turning back.`,
      ['study', 'curve'],
    );
  }
  return xs.map((x, i) => ({
    ...{ key: curve.key, label, dimension, x, value: ys[i], uncertainty },
    computed: (record) => (record.curve ? interpolate(seriesOf(record.curve, given.series), x) : NaN),
  }));
}

export function measurementsOf(study: Calibration, first: CaseRecord, reading: StudyReading): Measurement[] {
  const values = study.targets.map((target, i): Measurement => {
    const figure = first.outputs.find(({ key }) => key === target.output);
    if (!figure)
      throw new InputError(`"${target.output}" is a list. Name one entry of it.`, [
        'study',
        'targets',
        i,
        'output',
      ]);
    const { dimension } = figure;
    const value = readValue(target.value, { dimension, whole: false }, reading.units, [
      'targets',
      i,
      'value',
    ]);
    const spread = target.uncertainty ?? USUAL_UNCERTAINTY;
    const uncertainty = readSpread(spread, value, dimension, reading.units, ['targets', i, 'uncertainty']);
    return { ...figure, value, uncertainty, computed: (record) => outputOf(record, figure.key) };
  });
  return study.curve ? [...values, ...onCurve(study.curve, first.curve!, reading)] : values;
}
