// Distributions by their quantiles, which is what stratified sampling needs.
import { InputError, type Path } from '../errors.ts';
import type { UnitSystem } from '../model/units.ts';
import { readSpread, readValue, type StudyInput } from './case.ts';
import type { Distribution, Written } from './schema.ts';

const density = (x: number) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

/** Over the density: the probability between 0 and x, as the series x + x³/3 + x⁵/15 + ... */
function probabilitySeries(x: number): number {
  let sum = 0;
  for (let term = x, n = 3; sum + term !== sum; n += 2) {
    sum += term;
    term *= (x * x) / n;
  }
  return sum;
}

/** Newton's method from 0 never overshoots, because the distribution function bends away from the middle. */
export function normalQuantile(probability: number): number {
  let x = 0;
  for (let iteration = 0; iteration < 60; iteration++) {
    const step = (probability - 0.5) / density(x) - probabilitySeries(x);
    x += step;
    if (Math.abs(step) < 1e-9) break;
  }
  return x;
}

export function quantilesOf(
  distribution: Distribution,
  { dimension }: StudyInput,
  units: UnitSystem,
  path: Path,
): (probability: number) => number {
  const read = (key: string) =>
    readValue((distribution as Record<string, Written>)[key], { dimension, whole: false }, units, [
      ...path,
      key,
    ]);
  const require = (holds: boolean, key: string, need: string) => {
    const given = (distribution as Record<string, Written>)[key];
    if (!holds) throw new InputError(`${given} must be ${need}.`, ['study', ...path, key]);
  };
  if (distribution.type === 'weibull') {
    const scale = read('scale');
    require(scale > 0, 'scale', 'above 0');
    return (p) => scale * (-Math.log1p(-p)) ** (1 / distribution.shape);
  }
  if (distribution.type === 'normal' || distribution.type === 'lognormal') {
    const mean = read('mean');
    const deviation = readSpread(distribution.deviation, mean, dimension, units, [...path, 'deviation']);
    if (distribution.type === 'normal') return (p) => mean + deviation * normalQuantile(p);
    require(mean > 0, 'mean', 'above 0');
    const sigma = Math.sqrt(Math.log1p((deviation / mean) ** 2));
    return (p) => mean * Math.exp(sigma * normalQuantile(p) - sigma ** 2 / 2);
  }
  const [a, b] = [read('minimum'), read('maximum')];
  require(b > a, 'maximum', 'above the minimum');
  if (distribution.type === 'uniform') return (p) => a + p * (b - a);
  const c = read('mode');
  require(c >= a && c <= b, 'mode', 'between the minimum and the maximum');
  return (p) =>
    p < (c - a) / (b - a) ? a + Math.sqrt(p * (b - a) * (c - a)) : b - Math.sqrt((1 - p) * (b - a) * (b - c));
}
