// Virtual internal bonds: a solid whose energy is the mean of that of bonds in all directions. A bond of length l,
// which was 1, pulls with U' = A (l - 1) exp(-(l - 1) / B).
import * as z from 'zod';
import { InputError } from '../errors.ts';
import { apply, scale, tabulate, type Matrix } from '../linalg/small.ts';
import { gaussLine } from '../mesh/quadrature.ts';
import { formatNumber } from '../model/format.ts';
import { field, object, optional, quantity, validatedBy, type Reading } from '../model/schema.ts';
import { engineeringConstants } from './elasticity.ts';
import type { Hardening } from './hardening.ts';
import { Table } from './table.ts';
import { VOIGT_PAIRS } from './voigt.ts';

/** The extension of the most stretched bond, over B, at which it has taken nine tenths of its energy of rupture. */
export const BROKEN = 3.88972;
/** Integrates the initial stiffness exactly. */
const LEAST_ORDER = 4;
/** Between the knots of the tabulated flow curve, in c + plastic strain. The error is below 4e-6. */
const KNOT_RATIO = 1.01;
const LAST_KNOT = 20;

function flowSchema(reading: Reading) {
  const stress = quantity(reading, 'stress', { atLeast: 0 });
  return object({
    a: field('a', 'The flow stress is a + b (c + plastic strain)^d.', stress),
    b: field('b', 'The factor of hardening.', stress),
    c: field(
      'c',
      'The strain that hardening starts from.',
      quantity(reading, 'none', { atLeast: 1e-9, atMost: 1 }),
    ),
    d: field('d', 'The exponent of hardening.', quantity(reading, 'none', { above: 0, atMost: 1 })),
    viscosity: field(
      'Viscosity',
      'The stress above the flow stress, per rate of plastic strain. With 0 the rate has no effect.',
      quantity(reading, 'viscosity', { atLeast: 0 }),
    ),
    kinematicHardening: optional(
      'Kinematic hardening',
      'The slope of back stress over plastic strain.',
      stress,
    ),
  }).refine(({ a, b }) => a + b > 0, 'has no flow stress: a and b are both 0.');
}

function bondKeys(reading: Reading) {
  const modulus = quantity(reading, 'stress', { above: 0 });
  const reason = 'Otherwise some directions have fewer bonds than none.';
  const harmonic = quantity(reading, 'none', { atLeast: -0.5, atMost: 0.5, reason });
  return object({
    E: optional("Young's modulus", 'Along axis 1. Give this or the bond stiffness.', modulus),
    stiffness: optional('Bond stiffness', "A, which is six times Young's modulus if isotropic.", modulus),
    peakStrain: field(
      'Peak strain',
      'B, the strain at which a bond pulls hardest. It sets the strength.',
      quantity(reading, 'none', { atLeast: 1e-6, atMost: 0.5 }),
    ),
    a20: optional(
      'a20',
      'Above 0, more bonds lie along axis 1. Below 0, more lie across it.',
      quantity(reading, 'none', { atLeast: -1, atMost: 2, reason }),
    ),
    a22: optional('a22', 'Above 0, more bonds lie along axis 2 than along axis 3.', harmonic),
    b22: optional('b22', 'As a22, turned by 45° about axis 1.', harmonic),
    order: optional(
      'Order',
      'Directions per half turn; 16 by default. Fewer are quicker, and less accurate in open cracks.',
      z.int().min(LEAST_ORDER).max(64),
    ),
    flow: optional('Flow', 'Viscoplastic flow after von Mises, of isotropic bonds.', flowSchema(reading)),
  });
}

export type Bonds = z.output<ReturnType<typeof bondKeys>>;
export type BondFlow = NonNullable<Bonds['flow']>;

export function isDirectional({ a20, a22, b22 }: Bonds): boolean {
  return Boolean(a20 || a22 || b22);
}

function validateBonds(bonds: Bonds): void {
  const { E, stiffness, a20 = 0, a22 = 0, b22 = 0, flow } = bonds;
  if ((E === undefined) === (stiffness === undefined))
    throw new InputError('needs exactly one of E and stiffness.');
  const least = 1 - a20 / 2 - 3 * Math.hypot(a22, b22);
  if (least < -1e-12) {
    const cause = `the density of bonds across axis 1 falls to ${formatNumber(least)}, which is below 0`;
    throw new InputError(`with a20 = ${a20}, a22 = ${a22} and b22 = ${b22}, ${cause}.`, [
      a22 ? 'a22' : 'b22',
    ]);
  }
  if (flow && isDirectional(bonds))
    throw new InputError('needs isotropic bonds, without a20, a22 and b22.', ['flow']);
}

export function bondsSchema(reading: Reading) {
  return optional(
    'Virtual bonds',
    'Bonds that soften and break, in place of elastic constants.',
    bondKeys(reading).transform(validatedBy<Bonds>(validateBonds)),
  );
}

/** Of bonds along a unit vector in the material's axes. Its mean is 1. */
export function bondDensity({ a20 = 0, a22 = 0, b22 = 0 }: Bonds, [x, y, z]: number[]): number {
  return 1 + (a20 * (3 * x * x - 1)) / 2 + 3 * (a22 * (y * y - z * z) + 2 * b22 * y * z);
}

/** Opposite directions are alike, so these cover half of all. */
export interface BondSet {
  A: number;
  B: number;
  /** Per direction: its share of the bonds, and the products of its components in Voigt order. */
  bonds: { weight: number; dyad: number[] }[];
}

const dyadOf = (direction: number[]) => VOIGT_PAIRS.map(([i, j]) => direction[i] * direction[j]);
const halfTurn = (order: number) => Array.from({ length: order }, (_, k) => (Math.PI * (k + 0.5)) / order);

/** Gauss's rule in the cosine from axis 1, and even steps around it. */
function onSphere(input: Bonds, order: number, axes?: Matrix): BondSet['bonds'] {
  const { points, weights } = gaussLine(order);
  return points.flatMap(([point], ring) => {
    const cosine = 2 * point - 1;
    const sine = Math.sqrt(1 - cosine ** 2);
    return halfTurn(order).map((phi) => {
      const direction = [cosine, sine * Math.cos(phi), sine * Math.sin(phi)];
      const weight = (weights[ring] * bondDensity(input, direction)) / order;
      return { weight, dyad: dyadOf(axes ? apply(axes, direction) : direction) };
    });
  });
}

export function initialStiffness({ A, bonds }: Omit<BondSet, 'B'>): Matrix {
  const mean = (i: number, j: number) => {
    const sum = bonds.reduce((total, { weight, dyad }) => total + weight * dyad[i] * dyad[j], 0);
    // What symmetry cancels stays an exact zero.
    return Math.abs(sum) < 1e-14 ? 0 : sum;
  };
  return scale(tabulate(6, 6, mean), A);
}

function bondStiffness(input: Bonds): number {
  if (input.stiffness) return input.stiffness;
  return (
    input.E! / engineeringConstants(initialStiffness({ A: 1, bonds: onSphere(input, LEAST_ORDER) })).E[0]
  );
}

/** In the material's axes. */
export function stiffnessOfBonds(input: Bonds): Matrix {
  return initialStiffness({ A: bondStiffness(input), bonds: onSphere(input, LEAST_ORDER) });
}

/** Under plane stress all bonds lie in the plane, and half the stiffness gives the same Young's modulus. */
export function bondSetOf(input: Bonds, axes?: Matrix, planar = false): BondSet {
  const { order = 16, peakStrain: B } = input;
  const A = bondStiffness(input);
  if (!planar) return { A, B, bonds: onSphere(input, order, axes) };
  const inPlane = (phi: number) => ({ weight: 1 / order, dyad: dyadOf([Math.cos(phi), Math.sin(phi), 0]) });
  return { A: A / 2, B, bonds: halfTurn(order).map(inPlane) };
}

/** The power law as the pieces that other plastic materials have. */
export function hardeningOfFlow({ a, b, c, d, kinematicHardening = 0 }: BondFlow): Hardening {
  const count = Math.ceil(Math.log(LAST_KNOT / c) / Math.log(KNOT_RATIO));
  const strains = Array.from({ length: count }, (_, k) => c * (KNOT_RATIO ** k - 1));
  const stresses = [
    ...strains.map((strain) => a + b * (c + strain) ** d),
    ...strains.map((strain) => kinematicHardening * strain),
  ];
  return { strains, stresses: new Table([0], [stresses]), kinematic: kinematicHardening > 0 };
}

/** The share of its energy of rupture that a bond has taken, at the extension z B. */
export function bondDamage(z: number): number {
  return z > 0 ? 1 - (1 + z) * Math.exp(-z) : 0;
}
