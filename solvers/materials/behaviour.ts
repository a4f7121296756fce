// A material's properties as functions of temperature, in global axes.
import { InputError } from '../errors.ts';
import { identity, type Matrix } from '../linalg/small.ts';
import { AnandLaw } from './anand-law.ts';
import { BondLaw, FlowingBondLaw } from './bond-law.ts';
import { bondSetOf, stiffnessOfBonds, type Bonds } from './bonds.ts';
import { ElasticLaw } from './elastic-law.ts';
import { FiniteJ2Law } from './finite-j2-law.ts';
import type { Hardening } from './hardening.ts';
import { HyperelasticLaw } from './hyperelastic-law.ts';
import { initialModuli, requireEnergyAlone } from './hyperelastic.ts';
import { J2Law } from './j2-law.ts';
import type { MaterialLaw } from './law.ts';
import { isIsotropic, orient, resolveMaterial, type Material } from './material.ts';
import type { MaterialInput, Properties } from './schema.ts';
import { SpheroidLaw, spheroidModuli } from './spheroid-law.ts';
import { Table } from './table.ts';
import { strainToVoigt } from './voigt.ts';

/** A stiffness is not linear in Poisson's ratio, so it is sampled this often between given temperatures. */
const SAMPLES = 16;

const PLASTIC_KEYS = [
  'yieldStress',
  'isotropicHardening',
  'kinematicHardening',
  'flowCurve',
  'backStressCurve',
] as const;

/** Keys that each hold the constants of a whole law. An analysis refuses those that it does not list. */
export const LAW_KEYS = ['anand', 'spheroids', 'hyperelastic', 'bonds'] as const;
export type LawKey = (typeof LAW_KEYS)[number];

export interface Behaviour {
  /** Each is absent if the material lacks its keys. */
  stiffness?: Table;
  hardening?: Hardening;
  /** Flow that depends on time, under small strain. */
  viscoplastic?: MaterialLaw;
  /** A metal with random spheroids, under small strain. */
  spheroids?: MaterialLaw;
  /** For large strain. The stiffness is its initial one. */
  hyperelastic?: MaterialLaw;
  /** Virtual bonds, for large strain. The stiffness is their initial one. */
  bonds?: MaterialLaw;
  /** Secant coefficients in Voigt form, about `expansionReference`. */
  expansion?: Table;
  expansionReference?: number;
  conductivity?: Table;
  density?: Table;
  /** Density times specific heat. */
  capacity?: Table;
}

type Nested = number | Nested[];

function blend(a: Nested, b: Nested, share: number): Nested {
  if (typeof a === 'number' && typeof b === 'number') return a + share * (b - a);
  if (typeof a === 'number' || typeof b === 'number')
    throw new InputError('must have the same form at every temperature.');
  return a.map((value, i) => blend(value, b[i], share));
}

/** The two rows around a temperature among those that give `key`, and the share of the second. */
function neighbours<Key extends keyof Properties>(input: MaterialInput, key: Key, temperature: number) {
  const rows = input.atTemperature?.filter((row) => row[key] !== undefined) ?? [];
  const lower = rows.findLast((row) => row.temperature <= temperature) ?? rows.at(0);
  const upper = rows.find((row) => row.temperature > temperature) ?? lower;
  const share =
    lower && upper && upper !== lower
      ? (temperature - lower.temperature) / (upper.temperature - lower.temperature)
      : 0;
  return { lower: (lower ?? input)[key], upper: (upper ?? input)[key], share };
}

export function propertiesAt(input: MaterialInput, temperature: number): Properties {
  const keys = new Set([input, ...(input.atTemperature ?? [])].flatMap(Object.keys)) as Set<keyof Properties>;
  for (const key of LAW_KEYS) keys.delete(key as keyof Properties);
  const plain = [...keys].filter((key) => !/Curve$|^atTemperature$|^temperature$/.test(key));
  const properties: Properties = Object.fromEntries(
    plain.map((key) => {
      const { lower, upper, share } = neighbours(input, key, temperature);
      return [key, lower === undefined ? undefined : blend(lower, upper!, share)];
    }),
  );
  if (input.hyperelastic) return { ...properties, ...initialModuli(input.hyperelastic) };
  if (input.bonds) return { ...properties, stiffness: stiffnessOfBonds(input.bonds) };
  return input.spheroids ? spheroidModuli(input, properties) : properties;
}

function hardeningOf(input: MaterialInput, temperatures: number[]): Hardening | undefined {
  const rows = [input, ...(input.atTemperature ?? [])];
  const has = (key: keyof Properties) => rows.some((row) => row[key] !== undefined);
  if (!PLASTIC_KEYS.some(has)) return undefined;
  if (has('flowCurve') === has('yieldStress'))
    throw new InputError('plasticity needs exactly one of yieldStress and flowCurve.');
  if (
    (has('flowCurve') && has('isotropicHardening')) ||
    (has('backStressCurve') && has('kinematicHardening'))
  ) {
    throw new InputError('has both a hardening modulus and a curve for the same thing.');
  }
  const points = rows.flatMap(({ flowCurve = [], backStressCurve = [] }) => [
    ...flowCurve,
    ...backStressCurve,
  ]);
  const steep = rows
    .flatMap(({ flowCurve, backStressCurve }) => [flowCurve, backStressCurve])
    .find((pairs) => pairs?.some(([strain], i) => strain === pairs[i - 1]?.[0]));
  if (steep) throw new InputError('a hardening curve has two stresses at one plastic strain.');
  const strains = [...new Set([0, ...points.map(([strain]) => strain)])].sort((a, b) => a - b);
  // On this last piece the curves are level, and only the moduli go on.
  strains.push(strains.at(-1)! + 1);
  const stresses = temperatures.map((temperature) => {
    const {
      yieldStress = 0,
      isotropicHardening = 0,
      kinematicHardening = 0,
    } = propertiesAt(input, temperature);
    const sample = (key: 'flowCurve' | 'backStressCurve', start: number, modulus: number) => {
      const { lower, upper, share } = neighbours(input, key, temperature);
      const curves = lower && upper && [lower, upper].map(Table.ofPairs);
      return strains.map((strain) =>
        curves
          ? (blend(curves[0].at(strain)[0], curves[1].at(strain)[0], share) as number)
          : start + modulus * strain,
      );
    };
    return [
      ...sample('flowCurve', yieldStress, isotropicHardening),
      ...sample('backStressCurve', 0, kinematicHardening),
    ];
  });
  const kinematic = has('kinematicHardening') || has('backStressCurve');
  return { strains, stresses: new Table(temperatures, stresses), kinematic };
}

function requireOrderedRows(input: MaterialInput): void {
  input.atTemperature?.forEach((row, i, rows) => {
    if (i > 0 && !(row.temperature > rows[i - 1].temperature)) {
      throw new InputError('must be above the temperature of the row before.', [
        'atTemperature',
        i,
        'temperature',
      ]);
    }
    const twice = Object.keys(row).find((key) => Object.hasOwn(input, key));
    if (twice)
      throw new InputError('is also given as a constant. Keep one of them.', ['atTemperature', i, twice]);
  });
}

function bondLaw(input: Bonds, axes: Matrix): MaterialLaw {
  const set = bondSetOf(input, axes);
  return input.flow ? new FlowingBondLaw(set, input.flow) : new BondLaw(set);
}

export function behaviourOf(input: MaterialInput, axes: Matrix = identity(3)): Behaviour {
  if (input.hyperelastic) requireEnergyAlone(input, 'hyperelastic');
  if (input.bonds) requireEnergyAlone(input, 'bonds');
  requireOrderedRows(input);
  const given = input.atTemperature?.map(({ temperature }) => temperature) ?? [0];
  const samples = given.length > 50 ? 1 : SAMPLES;
  const knots = given.flatMap((high, i) =>
    i === 0
      ? [high]
      : Array.from(
          { length: samples },
          (_, k) => high - ((high - given[i - 1]) * (samples - 1 - k)) / samples,
        ),
  );
  const properties = knots.map((temperature) => propertiesAt(input, temperature));
  const materials = properties.map((row) => orient(resolveMaterial(row), axes));
  const tabulated = (of: (material: Material, row: Properties) => number[] | undefined) => {
    const rows = materials.map((material, i) => of(material, properties[i]));
    return rows[0] && new Table(knots, rows as number[][]);
  };
  const hardening = hardeningOf(input, given);
  if (hardening && input.anand)
    throw new InputError('has no yield stress, so it cannot be combined with one.', ['anand']);
  if (
    (hardening ?? input.anand) &&
    !materials.every(({ stiffness }) => stiffness && isIsotropic(stiffness))
  ) {
    throw new InputError('plasticity needs isotropic elastic constants, such as E and nu.');
  }
  const expansion = tabulated((material) => material.expansion && strainToVoigt(material.expansion));
  if (expansion && !expansion.isConstant && input.expansionReference === undefined) {
    throw new InputError(
      'alpha changes with temperature, so it needs expansionReference, the temperature its mean is taken from.',
    );
  }
  const stiffness = tabulated((material) => material.stiffness?.flat());
  return {
    stiffness,
    hardening,
    viscoplastic: input.anand && new AnandLaw(stiffness!, input.anand),
    spheroids: input.spheroids && new SpheroidLaw(input.spheroids),
    hyperelastic: input.hyperelastic && new HyperelasticLaw(input.hyperelastic),
    bonds: input.bonds && bondLaw(input.bonds, axes),
    expansion,
    expansionReference: input.expansionReference,
    conductivity: tabulated(({ conductivity }) => conductivity?.flat()),
    density: tabulated(({ density }) => (density === undefined ? undefined : [density])),
    capacity: tabulated(({ density }, { specificHeat }) =>
      density && specificHeat ? [density * specificHeat] : undefined,
    ),
  };
}

/** The law for small strain or for Green's strain. A new kind of material is chosen here. */
export function lawOf(
  { stiffness, hardening, viscoplastic, spheroids, hyperelastic, bonds }: Behaviour,
  large: boolean,
): MaterialLaw {
  if (hyperelastic && large) return hyperelastic;
  if (bonds && large) return bonds;
  if (viscoplastic) return viscoplastic;
  if (spheroids) return spheroids;
  if (!hardening) return new ElasticLaw(stiffness!);
  return new (large ? FiniteJ2Law : J2Law)(stiffness!, hardening);
}

/** Sets `strain` to the free expansion between two temperatures. */
export function thermalStrain(
  { expansion, expansionReference = 0 }: Behaviour,
  from: number,
  to: number,
  strain: Float64Array,
): void {
  strain.fill(0);
  if (!expansion || from === to) return;
  const alpha = expansion.at(to);
  for (let i = 0; i < 6; i++) strain[i] = alpha[i] * (to - expansionReference);
  const initial = expansion.at(from);
  for (let i = 0; i < 6; i++) strain[i] -= initial[i] * (from - expansionReference);
}
