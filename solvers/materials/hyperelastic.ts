// Isotropic strain energies W of the invariants I1 = tr C, I2 = ((tr C)² - tr C²) / 2 and I3 = det C.
import * as z from 'zod';
import { InputError } from '../errors.ts';
import { formatNumber } from '../model/format.ts';
import { field, object, optional, quantity, validatedBy, type Reading } from '../model/schema.ts';
import { isotropicModuli } from './elasticity.ts';

function energyKeys(reading: Reading) {
  const modulus = quantity(reading, 'stress', { above: 0 });
  const share = quantity(reading, 'stress', { atLeast: 0 });
  const exponent = quantity(reading, 'none', { atLeast: 0 });
  const C10 = field('C10', 'The factor of the first isochoric invariant.', modulus);
  const K = field('Bulk modulus', 'It is 2 / D1 in the terms of a deck.', modulus);
  return z.discriminatedUnion('type', [
    object({ type: z.literal('neoHooke'), C10, K }),
    object({
      type: z.literal('mooneyRivlin'),
      C10,
      C01: field('C01', 'The factor of the second isochoric invariant.', quantity(reading, 'stress')),
      K,
    }),
    object({
      type: z.literal('hartSmith'),
      E1: field('E1', 'The slope of the energy over I1, before any strain.', modulus),
      E2: field('E2', 'The factor of its slope over I2.', share),
      E3: field('E3', 'How fast the material stiffens with I1.', exponent),
      E4: field('E4', 'How fast the slope over I2 falls.', exponent),
      E5: field('E5', 'The factor of I3, which resists a change of volume.', share),
    }),
    object({
      type: z.literal('ciarletGeymonat'),
      E: field("Young's modulus", 'At small strain.', modulus),
      nu: field("Poisson's ratio", 'At small strain.', quantity(reading, 'none', { atLeast: 0, below: 0.5 })),
      E1: field('E1', 'The part of the shear modulus that belongs to I1.', modulus),
    }),
  ]);
}

export type Hyperelastic = z.output<ReturnType<typeof energyKeys>>;

/** Sets the three first derivatives of W, and those of its 3 x 3 second derivatives that are not zero. */
export type Energy = (I1: number, I2: number, I3: number, first: Float64Array, second: Float64Array) => void;

function mooneyRivlin(C10: number, C01: number, K: number): Energy {
  return (I1, I2, I3, first, second) => {
    const J = Math.sqrt(I3);
    const isochoric = 1 / Math.cbrt(I3);
    const a = (first[0] = C10 * isochoric);
    const b = (first[1] = C01 * isochoric ** 2);
    first[2] = (K / 2) * (1 - 1 / J) - (a * I1 + 2 * b * I2) / (3 * I3);
    second[2] = second[6] = -a / (3 * I3);
    second[5] = second[7] = (-2 * b) / (3 * I3);
    second[8] = K / (4 * J * I3) + (4 * a * I1 + 10 * b * I2) / (9 * I3 ** 2);
  };
}

function hartSmith({ E1, E2, E3, E4, E5 }: Extract<Hyperelastic, { type: 'hartSmith' }>): Energy {
  const B = E1 + (2 * E2) / 3 ** E4 + E5;
  return (I1, I2, I3, first, second) => {
    first[0] = E1 * Math.exp(E3 * (I1 - 3) ** 2);
    first[1] = E2 / I2 ** E4;
    first[2] = E5 - B / I3;
    second[0] = 2 * E3 * (I1 - 3) * first[0];
    second[4] = (-E4 * first[1]) / I2;
    second[8] = B / I3 ** 2;
  };
}

function ciarletGeymonat({ E, nu, E1 }: Extract<Hyperelastic, { type: 'ciarletGeymonat' }>): Energy {
  const { K, G } = isotropicModuli(E, nu);
  const E2 = G - E1;
  const E3 = K / 2 - G / 3 - E2;
  if (Math.min(E2, E3) < -1e-9 * G) {
    const range = `${formatNumber(Math.max(0, E1 - E3))} and ${formatNumber(G)}`;
    throw new InputError(`${E1} must lie between ${range}, or a term of the energy is negative.`, ['E1']);
  }
  // The last term is -B ln J. With ln I3, as Brieu and Erhel print it, the undeformed state is stressed.
  const B = E1 + 2 * E2 + E3;
  return (_I1, _I2, I3, first, second) => {
    first[0] = E1 / 2;
    first[1] = E2 / 2;
    first[2] = (E3 - B / I3) / 2;
    second[8] = B / (2 * I3 ** 2);
  };
}

export function energyOf(input: Hyperelastic): Energy {
  if (input.type === 'hartSmith') return hartSmith(input);
  if (input.type === 'ciarletGeymonat') return ciarletGeymonat(input);
  return mooneyRivlin(input.C10, input.type === 'neoHooke' ? 0 : input.C01, input.K);
}

/** The bulk and shear modulus of the undeformed material. */
export function initialModuli(input: Hyperelastic): { K: number; G: number } {
  const [first, second] = [new Float64Array(3), new Float64Array(9)];
  energyOf(input)(3, 3, 1, first, second);
  // There the gradients of the invariants are 1, 2 and 1 times the identity.
  const weights = [1, 2, 1];
  const curvature = second.reduce((sum, W, k) => sum + W * weights[k % 3] * weights[Math.floor(k / 3)], 0);
  const G = 2 * (first[0] + first[1]);
  return { K: 4 * (curvature + first[1] + first[2]) + (2 * G) / 3, G };
}

function requireStiff(input: Hyperelastic): void {
  const { K, G } = initialModuli(input);
  if (K > 0 && G > 0) return;
  const moduli = `a bulk modulus of ${formatNumber(K)} and a shear modulus of ${formatNumber(G)}`;
  throw new InputError(`these constants give ${moduli}. Both must be above 0.`);
}

export function hyperelasticSchema(reading: Reading) {
  return optional(
    'Hyperelasticity',
    'A strain energy for large elastic strain, in place of elastic constants.',
    energyKeys(reading).transform(validatedBy<Hyperelastic>(requireStiff)),
  );
}

/** The energy is the whole mechanical law, and it has no thermal strain. */
export function requireEnergyAlone(material: object, law: string): void {
  const allowed = [law, 'density', 'conductivity', 'specificHeat', 'permeability'];
  const other = Object.keys(material).find((key) => !allowed.includes(key));
  if (other) throw new InputError(`cannot be combined with the law ${law}.`, [other]);
}
