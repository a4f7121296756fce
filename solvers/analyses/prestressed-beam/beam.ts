// The beam seen from the side: x runs from its left end, and y up from its underside.
import { InputError } from '../../errors.ts';
import { formatQuantity } from '../../model/format.ts';
import { fromSI, type UnitSystem } from '../../model/units.ts';
import { chordsAt } from '../../sections/fibres.ts';
import { extentOf, type Bar, type SectionGeometry } from '../../sections/geometry.ts';
import type { UniaxialLaw } from '../../sections/law.ts';
import { bilinearLaw } from '../../sections/steel-laws.ts';
import { LEAST_COVER, PULL_OUT, bondLaw, type BondLaw } from './bond-law.ts';
import { ConcreteLaw } from './concrete-law.ts';
import type { ConcreteInput, SteelInput } from './materials.ts';
import type { BeamInput, BeamModel, SteelGroup } from './schema.ts';
import { divisionsOf, geometryOf } from './validate.ts';

/** The tendons or bars of one group that share a height and a cover, and so act as one. */
export interface Layer {
  name: string;
  bars: Bar[];
  input: SteelGroup;
  steel: SteelInput;
  law: UniaxialLaw;
  level: number;
  /** Of each. */
  area: number;
  diameter: number;
  cover: number;
  bond: BondLaw;
  debonded: number;
  /** Unknown at first if the effective prestress is given. */
  prestrain?: number;
}

/** The strip of the section that a row of particles stands for. */
export interface Row {
  bottom: number;
  top: number;
  width: number;
}

export interface Beam {
  input: BeamInput;
  units: UnitSystem;
  geometry: SectionGeometry;
  concrete: ConcreteLaw;
  height: number;
  /** z of the underside, from the centroid. */
  underside: number;
  /** The number of spacings along the beam, and the spacings along x and y. */
  columns: number;
  spacing: number[];
  rows: Row[];
  layers: Layer[];
  /** fct of the bond law. */
  bondTensileStrength: number;
}

function widthAt({ parts }: SectionGeometry, z: number): number {
  return parts.flatMap(({ edges }) => chordsAt(edges, z)).reduce((sum, [from, to]) => sum + to - from, 0);
}

/** Between the levels of corners the width is linear, so that in the middle of a slice is its mean. */
function slicesOf(geometry: SectionGeometry, from: number, to: number) {
  const corners = geometry.parts.flatMap(({ edges }) => [...edges.filter((_, i) => i % 4 === 1)]);
  const cuts = [from, to, ...new Set(corners.filter((z) => z > from && z < to))].sort((a, b) => a - b);
  return cuts
    .slice(1)
    .map((z, i) => ({ height: z - cuts[i], width: widthAt(geometry, (z + cuts[i]) / 2) }))
    .filter(({ height }) => height > 1e-9 * geometry.size);
}

function meanWidth(geometry: SectionGeometry, from: number, to: number): number {
  return (
    slicesOf(geometry, from, to).reduce((sum, { height, width }) => sum + height * width, 0) / (to - from)
  );
}

/** An edge between two shapes is no face: it is there in both directions. */
function distanceToFace({ parts, size }: SectionGeometry, { y, z }: Bar): number {
  const sides = parts.flatMap(({ edges }) =>
    Array.from({ length: edges.length / 4 }, (_, i) => [...edges.subarray(4 * i, 4 * i + 4)]),
  );
  const known = new Set(sides.map(String));
  return sides.reduce((least, [y0, z0, y1, z1]) => {
    if (known.has(String([y1, z1, y0, z0]))) return least;
    const along = ((y - y0) * (y1 - y0) + (z - z0) * (z1 - z0)) / ((y1 - y0) ** 2 + (z1 - z0) ** 2);
    const t = Math.max(0, Math.min(1, along));
    return Math.min(least, Math.hypot(y0 + t * (y1 - y0) - y, z0 + t * (z1 - z0) - z));
  }, size);
}

function steelLaw({ E, yieldStress, strength, rupturePlasticStrain }: SteelInput): UniaxialLaw {
  const ultimateStrain = rupturePlasticStrain + strength / E;
  const tangentModulus = (strength - yieldStress) / (ultimateStrain - yieldStress / E);
  return bilinearLaw({ E, yieldStress, tangentModulus, hardening: 'isotropic', ultimateStrain });
}

function layersOf({ materials }: BeamModel, beam: Omit<Beam, 'layers'>): Layer[] {
  const { geometry, concrete, units, bondTensileStrength: tensileStrength } = beam;
  const { strength = concrete.strength, limit = PULL_OUT * tensileStrength } = beam.input.bond ?? {};
  if (strength > fromSI(200e6, 'stress', units))
    throw new InputError(
      `is ${formatQuantity(strength, 'stress', units)}, and the bond law takes at most 200 MPa.`,
      ['analysis', 'bond', 'strength'],
    );
  const diameterOf = ({ area }: Bar) => Math.sqrt((4 * area) / Math.PI);
  const coverOf = (bar: Bar) =>
    (bar.input as SteelGroup).cover ?? distanceToFace(geometry, bar) - diameterOf(bar) / 2;
  const rounded = (length: number) => Math.round((1e6 * length) / geometry.size);
  const alike = Map.groupBy(geometry.bars, (bar) =>
    String([bar.path, rounded(bar.z), rounded(coverOf(bar))]),
  );
  const counts = { Tendon: 0, Bar: 0 };
  return [...alike.values()].map((bars) => {
    const [{ area, z, material, tendon, path }] = bars;
    const input = bars[0].input as SteelGroup;
    const steel = materials[material] as SteelInput;
    const [diameter, cover] = [diameterOf(bars[0]), coverOf(bars[0])];
    if (cover < LEAST_COVER * diameter)
      throw new InputError(
        `has a cover of ${formatQuantity(cover, 'length', units)}, and the bond law needs ${LEAST_COVER} diameters.`,
        ['section', ...path],
      );
    const prestrain = input.force ? input.force / (area * steel.E) : tendon ? input.prestrain : 0;
    const stress = input.prestress ?? prestrain! * steel.E;
    if (stress >= steel.yieldStress)
      throw new InputError(
        `gives a stress of ${formatQuantity(stress, 'stress', units)}, at which "${material}" yields.`,
        ['section', ...path, input.force ? 'force' : input.prestress ? 'prestress' : 'prestrain'],
      );
    const { E, nu } = concrete.input;
    const kind = tendon ? 'Tendon' : 'Bar';
    return {
      name: `${kind} layer ${++counts[kind]}`,
      bars,
      input,
      steel,
      law: steelLaw(steel),
      level: z - beam.underside,
      area,
      diameter,
      cover,
      bond: bondLaw({ diameter, cover, E, nu, tensileStrength, strength, limit }, units),
      debonded: input.debonded ?? 0,
      prestrain,
    };
  });
}

export function beamOf(model: BeamModel, units: UnitSystem): Beam {
  if (units === 'consistent')
    throw new InputError('must be SI or mm, since the bond law has constants with units.', ['units']);
  const input = model.analysis;
  const geometry = geometryOf(model);
  const [underside, top] = extentOf(geometry.parts, 0, 1);
  const height = top - underside;
  const [columns, divisions] = divisionsOf(input, height);
  const spacing = [input.length / columns, height / divisions];
  const rows = Array.from({ length: divisions + 1 }, (_, j) => {
    const [bottom, top] = [Math.max(0, (j - 0.5) * spacing[1]), Math.min(height, (j + 0.5) * spacing[1])];
    return { bottom, top, width: meanWidth(geometry, underside + bottom, underside + top) };
  });
  if (slicesOf(geometry, underside, top).some(({ width }) => !(width > 0)))
    throw new InputError('leave a level without concrete, so they are not one beam.', ['section', 'shapes']);
  const concrete = new ConcreteLaw(model.materials[geometry.parts[0].material] as ConcreteInput);
  const bondTensileStrength = input.bond?.tensileStrength ?? concrete.tensileStrength;
  const beam = {
    input,
    units,
    geometry,
    concrete,
    height,
    underside,
    columns,
    spacing,
    rows,
    bondTensileStrength,
  };
  return { ...beam, layers: layersOf(model, beam) };
}
