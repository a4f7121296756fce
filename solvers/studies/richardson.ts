// Richardson's extrapolation from the three finest meshes, with the order that they show.
import { formatNumber } from '../model/format.ts';
import type { Result } from '../results.ts';
import { inputAxis, outputAxis, type Cases, type Output } from './describe-cases.ts';
import { elementSizes } from './points.ts';

/** Roache's factor for an order that has been observed. */
const SAFETY = 1.25;
/** Below the first, differences barely shrink. Above the second, they shrink by luck. */
const [LOWEST_ORDER, HIGHEST_ORDER] = [0.3, 8];

export type Extrapolation =
  | { trend: 'converges' | 'settled'; order: number; value: number }
  | { trend: 'oscillates' | 'does not converge' };

/** Fits f = value + c h^order to three sizes, from coarse to fine. */
export function extrapolate([h1, h2, h3]: number[], [f1, f2, f3]: number[]): Extrapolation {
  const [first, second] = [f2 - f1, f3 - f2];
  if (Math.abs(first) + Math.abs(second) <= 1e-9 * Math.abs(f3))
    return { trend: 'settled', order: NaN, value: f3 };
  if (first * second < 0) return { trend: 'oscillates' };
  const ratioAt = (p: number) => ((h1 / h3) ** p - (h2 / h3) ** p) / ((h2 / h3) ** p - 1);
  const ratio = Math.abs(first / second);
  if (ratio < ratioAt(LOWEST_ORDER)) return { trend: 'does not converge' };
  let [low, high] = [LOWEST_ORDER, HIGHEST_ORDER];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (ratioAt(middle) < ratio) low = middle;
    else high = middle;
  }
  return { trend: 'converges', order: low, value: f3 + second / ((h2 / h3) ** low - 1) };
}

export function describeConvergence(result: Result, { inputs: [input] }: Cases, outputs: Output[]): void {
  const section = 'Convergence';
  const rows = outputs.flatMap((output) => {
    const { key, label, dimension, values } = output;
    if (values.length < 3) return [];
    const x = output.points.map(([value]) => value);
    const found = extrapolate(elementSizes(x, input.whole).slice(-3), values.slice(-3));
    const finest = values.at(-1)!;
    const { order, value } = 'value' in found ? found : { order: NaN, value: NaN };
    const limit =
      'value' in found ? [{ label: 'Extrapolated', x, y: x.map(() => value), style: 'dashed' as const }] : [];
    result.quantities.push({
      key,
      label,
      section,
      dimension,
      value: [finest, value],
      labels: ['finest', 'extrapolated'],
    });
    result.curves.push({
      key: `convergence-${key}`,
      label,
      section,
      x: inputAxis(input),
      y: outputAxis(output),
      series: [{ label: 'Computed', x, y: values }, ...limit],
    });
    if (found.trend === 'oscillates')
      result.warnings.push(`${label} goes up and down with refinement, so its error cannot be estimated.`);
    if (found.trend === 'does not converge')
      result.warnings.push(`${label} does not converge. It may be singular, or the meshes are too coarse.`);
    if (order > 0.999 * HIGHEST_ORDER)
      result.warnings.push(
        `${label} shows an order above ${formatNumber(HIGHEST_ORDER)}, which is chance. Its error may be larger than estimated.`,
      );
    const error = value === finest ? 0 : Math.abs(value / finest - 1);
    return [[label, found.trend, order, error, SAFETY * error]];
  });
  if (rows.length === 0)
    return void result.warnings.push('An error estimate needs three meshes that gave a result.');
  result.tables.push({
    key: 'convergence',
    label: 'Error of the finest mesh',
    section,
    columns: [
      { key: 'output', label: 'Output' },
      { key: 'trend', label: 'Trend' },
      { key: 'order', label: 'Order', dimension: 'none' },
      { key: 'error', label: 'Relative error', dimension: 'none' },
      { key: 'band', label: `Times ${SAFETY}`, dimension: 'none' },
    ],
    rows,
    note: 'From the three finest meshes. It holds if they are fine enough for the order to have settled.',
  });
}
