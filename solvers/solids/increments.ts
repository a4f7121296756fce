import type { Increments } from '../stepping/march.ts';
import type { IncrementsInput } from './schema.ts';

export function incrementsOf(
  given: IncrementsInput,
  duration: number,
  usual: number,
  largest = usual,
): Increments {
  const initial = given?.initial ?? Math.min(usual, given?.maximum ?? Infinity);
  const maximum = given?.maximum ?? Math.max(initial, largest);
  return {
    initial,
    maximum,
    minimum: given?.minimum ?? Math.min(initial, 1e-5 * duration),
    limit: given?.limit ?? 10_000,
  };
}
