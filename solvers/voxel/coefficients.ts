// From physical moduli to what the voxel kernels multiply by. A 6 x 6 modulus is a stiffness; a 3 x 3 one acts
// on the gradient of a scalar potential.
import { largestEntry, matrixFunction, multiply, symmetricEigen, tabulate } from '../linalg/small.ts';
import { weightedSum, type Matrix } from '../linalg/small.ts';
import { VOIGT_PAIRS, fromMandel, toMandel, voigtIndex } from '../materials/voigt.ts';
import type { Triple } from './grid.ts';

/**
 * The kernels see unit cubes. Scaling each displacement by its voxel edge turns a box into one, and
 * multiplies each strain by the factor returned here.
 */
export function strainScales(spacing: Triple, strains: number): number[] {
  const mean = Math.cbrt(spacing[0]) * Math.cbrt(spacing[1]) * Math.cbrt(spacing[2]);
  const h = spacing.map((edge) => edge / mean);
  return strains === 6 ? VOIGT_PAIRS.map(([i, j]) => h[i] * h[j]) : h;
}

/** A modulus as the kernels' unit cubes have it, in the given unit. */
export function onUnitCubes(modulus: Matrix, scales: number[], unit: number): Matrix {
  return modulus.map((row, i) => row.map((value, j) => value / (unit * scales[i] * scales[j])));
}

export function componentsOf(modulus: Matrix): number {
  return modulus.length === 6 ? 3 : 1;
}

/** The factor of (d u_i / d x_j)(d u_k / d x_l) in the energy. */
export function gradientModulus(modulus: Matrix, i: number, j: number, k: number, l: number): number {
  return modulus.length === 6 ? modulus[voigtIndex(i, j)][voigtIndex(k, l)] : modulus[j][l];
}

function lowerTriangle<T>(matrix: T[][]): T[] {
  return matrix.flatMap((row, i) => row.slice(0, i + 1));
}

/** One phase's row of the table that kernels/voxel/element.ts reads. `varying` meets the strain less its mean. */
export function elementCoefficients(
  modulus: Matrix,
  expansion = [0, 0, 0, 0, 0, 0],
  varying = modulus,
): number[] {
  const components = componentsOf(modulus);
  const bilinear = tabulate(components, components, (i, k) =>
    [0, 1, 2].reduce((total, j) => total + gradientModulus(varying, i, j, k, j) / 9, 0),
  );
  const constant = lowerTriangle(modulus);
  const linear = lowerTriangle(varying).map((value) => value / 3);
  return [...constant, ...linear, ...lowerTriangle(bilinear), ...(components === 3 ? expansion : [])];
}

/** Whether the modulus has entries outside the pattern of a material orthotropic in the grid's axes. */
export function isCoupled(modulus: Matrix): boolean {
  const block = modulus.length === 6 ? 3 : 0;
  return modulus.some((row, i) => row.some((value, j) => i !== j && Math.max(i, j) >= block && value !== 0));
}

export interface ReferenceMedium {
  modulus: Matrix;
  /** The least and greatest ratio of a phase's energy to the medium's: they bracket the spectrum. */
  softest: number;
  stiffest: number;
}

/**
 * The log-Euclidean mean of the solid phases. For two isotropic phases it gives the narrowest spectrum.
 * `uncoupled` keeps only its diagonal.
 */
export function referenceMedium(moduli: Matrix[], uncoupled = false): ReferenceMedium {
  const solids = moduli.filter((modulus) => largestEntry(modulus) > 0).map(toMandel);
  const logarithms = solids.map((modulus) => matrixFunction(modulus, Math.log));
  const mean = weightedSum(
    logarithms,
    solids.map(() => 1 / solids.length),
  ).map((row, i) => row.map((value, j) => (uncoupled && i !== j ? 0 : value)));
  const inverseRoot = matrixFunction(mean, (value) => Math.exp(-value / 2));
  let softest = Infinity;
  let stiffest = 0;
  for (const modulus of solids) {
    const { values } = symmetricEigen(multiply(inverseRoot, modulus, inverseRoot));
    softest = Math.min(softest, ...values);
    stiffest = Math.max(stiffest, ...values);
  }
  return { modulus: fromMandel(matrixFunction(mean, Math.exp)), softest, stiffest };
}
