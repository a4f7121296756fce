// What is kept of the beam at one instant.
import type { Rig } from './rig.ts';

export function stateOf({ structure: { body, tendons }, u }: Rig) {
  const { points, factors, count } = body;
  const perParticle = (of: (particle: number) => number) => new Float32Array(count).map((_, i) => of(i));
  return {
    u: u.slice(),
    /** xx, yy and xy of each particle. */
    strains: Float32Array.from(points.strains),
    stresses: Float32Array.from(points.stresses, (stress, i) => stress * factors[Math.floor(i / 3)]),
    crackDamage: perParticle((i) => points.crackDamage(i)),
    tensileDamage: perParticle((i) => points.tensileDamage(i)),
    compressiveDamage: perParticle((i) => points.compressiveDamage(i)),
    steel: tendons.map((tendon) => ({
      stresses: tendon.stresses.slice(),
      slips: tendon.slips.slice(),
      bondStresses: tendon.bondStresses.slice(),
    })),
  };
}

export type State = ReturnType<typeof stateOf>;

/** The mean of the values in the middle tenth, which evens out the scatter. */
export function middleOf(values: Float64Array): number {
  const skipped = Math.floor(0.45 * values.length);
  const middle = values.subarray(skipped, values.length - skipped);
  return middle.reduce((sum, value) => sum + value) / middle.length;
}
