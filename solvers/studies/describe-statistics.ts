// The distribution of each output over the samples.
import { histogramOf } from '../histogram.ts';
import { formatQuantity } from '../model/format.ts';
import type { Curve, Result } from '../results.ts';
import { estimateMean } from '../statistics.ts';
import { outputAxis, type Cases, type Output } from './describe-cases.ts';
import { MOST_CHARTS, varies } from './describe-trends.ts';

const MOST_BINS = 50;
/** With fewer samples, a 5 % value lies beyond the most extreme of them. */
const FEWEST_FOR_TAILS = 20;

function quantile(sorted: number[], probability: number): number {
  const place = probability * (sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

function histogram(output: Output, sorted: number[]): Curve {
  const bins = Math.min(MOST_BINS, Math.ceil(2 * Math.cbrt(sorted.length)));
  const { start, step, counts } = histogramOf(sorted, sorted[0], (sorted.at(-1)! - sorted[0]) / bins, bins);
  const x = counts.flatMap((_, i) => [i, i, i + 1, i + 1].map((edge) => start + edge * step));
  return {
    key: `histogram-${output.key}`,
    label: `Histogram of ${output.label}`,
    section: 'Statistics',
    x: outputAxis(output),
    y: { label: 'Cases', dimension: 'none' },
    series: [{ label: 'Cases', x, y: counts.flatMap((count) => [0, count, count, 0]) }],
  };
}

export function describeStatistics(result: Result, { units }: Cases, outputs: Output[]): void {
  for (const output of outputs.filter(({ values }) => values.length > 1)) {
    const { key, label, dimension, values } = output;
    const sorted = values.toSorted((a, b) => a - b);
    const { mean, deviation, confidence } = estimateMean(values);
    const tails = values.length >= FEWEST_FOR_TAILS;
    result.quantities.push({
      key,
      label,
      section: 'Statistics',
      dimension,
      value: [mean, deviation, ...(tails ? [0.05, 0.5, 0.95].map((share) => quantile(sorted, share)) : [])],
      labels: ['mean', 'deviation', ...(tails ? ['5 %', 'median', '95 %'] : [])],
      note: `The mean of ${values.length} cases is within ${formatQuantity(confidence, dimension, units)}, at 95 % confidence.`,
    });
    if (varies(values) && result.curves.length < MOST_CHARTS) result.curves.push(histogram(output, sorted));
  }
}

export function describeRanges(result: Result, outputs: Output[]): void {
  for (const { key, label, dimension, values } of outputs.filter((own) => own.values.length > 0)) {
    const sorted = values.toSorted((a, b) => a - b);
    const value = [sorted[0], sorted.at(-1)!];
    result.quantities.push({
      key,
      label,
      section: 'Trends',
      dimension,
      value,
      labels: ['least', 'greatest'],
    });
  }
}
