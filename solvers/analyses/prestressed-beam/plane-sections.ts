// The same beam by plane sections and perfect bond: the losses at release, and the bending resistance.
import { InputError } from '../../errors.ts';
import { fromSI } from '../../model/units.ts';
import { balance } from '../../sections/balance.ts';
import { eurocodeShape, parabolaRectangleLaw } from '../../sections/concrete-laws.ts';
import { elasticLaw, type UniaxialLaw } from '../../sections/law.ts';
import { Resistance } from '../../sections/resistance.ts';
import { strainAt, type Section } from '../../sections/section.ts';
import { rootBetween } from '../../stepping/bracket.ts';
import type { Beam, Layer } from './beam.ts';
import type { Plate } from './schema.ts';

const STATIONS = 2000;

/** Steel lies in the plane of the beam, as the particles have it. */
function sectionOf(
  { geometry, layers }: Beam,
  concrete: UniaxialLaw,
  steel: (layer: Layer, i: number) => object,
) {
  return {
    ...geometry,
    parts: geometry.parts.map((part) => ({ ...part, law: concrete })),
    bars: layers.flatMap((layer, i) =>
      layer.bars.map((bar) => ({ ...bar, y: 0, law: layer.law, prestrain: 0, ...steel(layer, i) })),
    ),
  } satisfies Section;
}

/** Of each layer, with elastic concrete: the prestrain, and the stress that is left after release. */
export function elasticRelease(beam: Beam): { prestrain: number; stress: number }[] {
  const section = sectionOf(beam, elasticLaw(beam.concrete.input.E), ({ input, prestrain }) =>
    input.prestress ? { law: { ...elasticLaw(0), stress: () => input.prestress } } : { prestrain },
  );
  const plane = balance(section, [0, 0, 0]);
  if (!plane) throw new InputError('are more than the section can bear.', ['section', 'tendons']);
  return beam.layers.map(({ input, steel, bars, prestrain }) => {
    const around = strainAt(plane, 0, bars[0].z);
    const found = prestrain ?? input.prestress! / steel.E - around;
    return { prestrain: found, stress: steel.E * (found + around) };
  });
}

/** The sagging and the hogging resistance, with the parabola and rectangle of EN 1992-1-1 at the mean strength. */
export function bendingResistance(beam: Beam, prestrains: number[]): number[] | undefined {
  const { strength } = beam.concrete;
  const shape = eurocodeShape(Math.min(90, strength / fromSI(1e6, 'stress', beam.units)));
  const concrete = parabolaRectangleLaw({ strength, ...shape });
  const resistance = new Resistance(sectionOf(beam, concrete, (_, i) => ({ prestrain: prestrains[i] })));
  const { axial } = resistance;
  if (axial[0] >= 0) return undefined;
  return [0, Math.PI].map((angle) => {
    const force = (depth: number) => resistance.at(angle, depth).forces[0];
    const depth = rootBetween(force, [2, -1], axial, 1e-10 * (axial[1] - axial[0]));
    return resistance.at(angle, depth).forces[1];
  });
}

/** The sagging moment at x from upward forces, each spread over its plate. */
function momentAt(x: number, plates: Plate[], forces: number[]): number {
  return plates.reduce((sum, { at, width }, i) => {
    const covered = Math.max(0, Math.min(width, x - at + width / 2));
    return sum + ((forces[i] * covered) / width) * (x - at + width / 2 - covered / 2);
  }, 0);
}

/** The reactions nearest to `found` that balance a downward force at a place. On two supports statics alone sets them. */
function balanced(supports: Plate[], found: number[], force: number, place: number): number[] {
  const sum = (of: (at: number, i: number) => number) =>
    supports.reduce((total, { at }, i) => total + of(at, i), 0);
  const middle = sum((at) => at) / supports.length;
  const shift = (force - sum((_, i) => found[i])) / supports.length;
  const tilt =
    (force * (place - middle) - sum((at, i) => found[i] * (at - middle))) / sum((at) => (at - middle) ** 2);
  return supports.map(({ at }, i) => found[i] + shift + tilt * (at - middle));
}

export function sharesOf({ input: { loads = [] } }: Beam): number[] {
  const total = loads.reduce((sum, { share }) => sum + share, 0);
  return loads.map(({ share }) => share / total);
}

/**
 * The load at which the first section reaches its resistance. `ofWeight` are the reactions to the self-weight, and
 * `perLoad` those to a unit load, which on more than two supports say how the beam has shared it out.
 */
export function resistedLoad(
  beam: Beam,
  resistance: number[],
  weight: number,
  ofWeight: number[],
  perLoad: number[],
) {
  const { length, supports = [], loads = [] } = beam.input;
  const shares = sharesOf(beam);
  const centre = loads.reduce((sum, { at }, i) => sum + at * shares[i], 0);
  const dead = [...balanced(supports, ofWeight, weight, length / 2), -weight];
  const live = [...balanced(supports, perLoad, 1, centre), ...shares.map((share) => -share)];
  let least = Infinity;
  for (let i = 0; i <= STATIONS; i++) {
    const x = (i * length) / STATIONS;
    const unit = momentAt(x, [...supports, ...loads], live);
    if (Math.abs(unit) < 1e-9 * length) continue;
    const left =
      resistance[unit > 0 ? 0 : 1] - momentAt(x, [...supports, { at: length / 2, width: length }], dead);
    least = Math.min(least, left / unit);
  }
  return least;
}
