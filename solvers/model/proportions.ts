import { formatQuantity } from './format.ts';
import type { UnitSystem } from './units.ts';

/** A beam or plate that is deeper than it is long is beyond its theory, and mostly has a length in the wrong unit. */
export function stockinessWarnings(noun: string, length: number, depth: number, units: UnitSystem): string[] {
  if (length >= depth) return [];
  const [long, deep] = [length, depth].map((value) => formatQuantity(value, 'length', units));
  return [
    `The ${noun} is ${long} long and ${deep} deep, but the theory is for slender ones. Check the units.`,
  ];
}
