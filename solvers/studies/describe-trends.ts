// Outputs against inputs, and how much each input matters.
import { apply, dotProduct, inverse, norm, symmetricEigen, tabulate, transpose } from '../linalg/small.ts';
import type { Curve, Result } from '../results.ts';
import { describePoint, inputAxis, outputAxis, type Cases, type Output } from './describe-cases.ts';

export const MOST_CHARTS = 12;
const MOST_SERIES = 12;
const MOST_POINTS = 1000;

/** Whether the values differ by more than rounding. */
export function varies(values: number[]): boolean {
  return values.some((value) => Math.abs(value - values[0]) > 1e-11 * Math.abs(values[0]));
}

/** Without their mean, and of length 1. */
function standardised(values: number[]): number[] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const centred = values.map((value) => value - mean);
  const length = norm(centred);
  return centred.map((value) => value / length);
}

/** Equal values share their mean rank. */
function ranks(values: number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  const last = new Map(sorted.map((value, rank) => [value, rank]));
  const first = new Map(sorted.map((value, rank) => [value, rank] as const).reverse());
  return values.map((value) => (first.get(value)! + last.get(value)!) / 2);
}

/** A linear fit in standardised variables, and Spearman's correlation. Nothing if the cases cannot tell. */
export function sensitivities({ values, points }: Pick<Output, 'values' | 'points'>) {
  if (!varies(values)) return undefined;
  const columns = transpose(points);
  const varied = [...columns.keys()].filter((i) => varies(columns[i]));
  if (varied.length === 0 || values.length < varied.length + 2) return undefined;
  const [X, y] = [varied.map((i) => standardised(columns[i])), standardised(values)];
  const correlations = tabulate(X.length, X.length, (i, j) => dotProduct(X[i], X[j]));
  if (symmetricEigen(correlations).values[0] < 1e-6) return undefined;
  const beta = apply(inverse(correlations), apply(X, y));
  const order = standardised(ranks(values));
  return {
    explained: dotProduct(beta, apply(X, y)),
    inputs: varied.map((input, k) => ({
      input,
      coefficient: beta[k],
      rankCorrelation: dotProduct(standardised(ranks(columns[input])), order),
    })),
  };
}

export function describeSensitivities(result: Result, { inputs }: Cases, outputs: Output[]): void {
  const rows = outputs.flatMap((output) => {
    const { explained = 0, inputs: found = [] } = sensitivities(output) ?? {};
    return found
      .toSorted((a, b) => Math.abs(b.coefficient) - Math.abs(a.coefficient))
      .map((own) => [output.label, inputs[own.input].key, own.coefficient, own.rankCorrelation, explained]);
  });
  if (rows.length === 0) return;
  result.tables.push({
    key: 'sensitivities',
    label: 'Sensitivities',
    section: 'Trends',
    columns: [
      { key: 'output', label: 'Output' },
      { key: 'input', label: 'Input' },
      { key: 'coefficient', label: 'Coefficient', dimension: 'none' },
      { key: 'rankCorrelation', label: 'Rank correlation', dimension: 'none' },
      { key: 'explained', label: 'R²', dimension: 'none' },
    ],
    rows,
    note: 'A coefficient is the change of the output per change of the input, each in its standard deviations, in a linear fit. It means little where R² is far below 1.',
  });
}

function trend(cases: Cases, output: Output, input: number, series: Curve['series']): Curve {
  const x = inputAxis(cases.inputs[input]);
  const label = `${output.label} against ${x.label}`;
  return {
    key: `trend${input + 1}-${output.key}`,
    label,
    section: 'Trends',
    x,
    y: outputAxis(output),
    series,
  };
}

/** Each output against the inputs that matter most to it, as points. */
export function describeScatter(result: Result, cases: Cases, outputs: Output[]): void {
  const shown = outputs.filter(({ values }) => varies(values)).slice(0, MOST_CHARTS);
  for (const output of shown) {
    const ranked = sensitivities(output)
      ?.inputs.toSorted((a, b) => Math.abs(b.rankCorrelation) - Math.abs(a.rankCorrelation))
      .map(({ input }) => input);
    const stride = Math.ceil(output.values.length / MOST_POINTS);
    const thinned = (values: number[]) => values.filter((_, i) => i % stride === 0);
    for (const input of (ranked ?? [0]).slice(0, Math.floor(MOST_CHARTS / shown.length))) {
      const x = thinned(output.points.map((point) => point[input]));
      const curve = trend(cases, output, input, [
        { label: 'Cases', x, y: thinned(output.values), style: 'points' },
      ]);
      result.curves.push(stride > 1 ? { ...curve, note: `One case in ${stride} is drawn.` } : curve);
    }
  }
}

/** Each output along the first input, with a line for each combination of the others. */
export function describeLines(result: Result, cases: Cases, outputs: Output[]): void {
  const others = (point: number[]) => describePoint(cases, point.slice(1), 1);
  if (new Set(cases.points.map((point) => String(point.slice(1)))).size > MOST_SERIES)
    return describeScatter(result, cases, outputs);
  for (const output of outputs.filter(({ values }) => varies(values)).slice(0, MOST_CHARTS)) {
    const pairs = output.points.map((point, i) => ({ point, y: output.values[i] }));
    pairs.sort((a, b) => a.point[0] - b.point[0]);
    const lines = Map.groupBy(pairs, ({ point }) => String(point.slice(1)));
    const series = [...lines.values()].map((line) => ({
      label: others(line[0].point) || output.label,
      x: line.map(({ point }) => point[0]),
      y: line.map(({ y }) => y),
    }));
    result.curves.push(trend(cases, output, 0, series));
  }
}

/** The chosen curve of the first cases, in one chart. */
export function describeCurves(result: Result, cases: Cases): void {
  const drawn = cases.records.flatMap(({ curve }, i) => (curve ? { curve, point: cases.points[i] } : []));
  if (drawn.length === 0) return;
  const series = drawn.slice(0, 2 * MOST_SERIES).flatMap(({ curve, point }) =>
    curve.series.map((line) => ({
      ...line,
      label: `${curve.series.length > 1 ? `${line.label}: ` : ''}${describePoint(cases, point)}`,
    })),
  );
  const { key, label, x, y, equalAxes } = drawn[0].curve;
  const note = drawn.length > 2 * MOST_SERIES ? `The first ${2 * MOST_SERIES} cases.` : undefined;
  result.curves.push({ key, label, section: 'Trends', x, y, equalAxes, series, note });
}
