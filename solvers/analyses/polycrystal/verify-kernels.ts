// The fundamental solutions.
import { conductingMedium } from '../../boundary/condense.ts';
import { harmonicSeries } from '../../boundary/harmonics.ts';
import { kernelTable, lookUp } from '../../boundary/kernel-table.ts';
import {
  apply,
  dotProduct,
  identity,
  inverse,
  norm,
  tabulate,
  weightedSum,
  type Matrix,
} from '../../linalg/small.ts';
import { isotropicModuli, isotropicStiffness } from '../../materials/elasticity.ts';
import { VOIGT_PAIRS, voigtIndex } from '../../materials/voigt.ts';
import { tangentsOf } from '../../microstructure/laguerre.ts';
import { Workspace } from '../../parallel/workspace.ts';
import { compareMatrix, compareNumber, type Comparison, type VerificationCase } from '../../verification.ts';
import { ALUMINA, CARBIDE, INDEPENDENT, method } from './verify-models.ts';

const [X, , Z] = identity(3);

export function acousticTensor(C: Matrix, n: number[]): Matrix {
  const entry = (i: number, k: number) => tabulate(3, 3, (j, l) => C[voigtIndex(i, j)][voigtIndex(k, l)]);
  return tabulate(3, 3, (i, k) => dotProduct(n, apply(entry(i, k), n)));
}

/** The fundamental displacement as an integral around the great circle across r. */
function byGreatCircle(C: Matrix, r: number[]): number[] {
  const [u, v] = tangentsOf(r.map((x) => x / norm(r)));
  const angles = Array.from({ length: 64 }, (_, k) => (Math.PI * k) / 64);
  const inverses = angles.map((a) =>
    inverse(
      acousticTensor(
        C,
        u.map((x, k) => x * Math.cos(a) + v[k] * Math.sin(a)),
      ),
    ),
  );
  const mean = weightedSum(
    inverses,
    angles.map(() => 1 / (64 * 4 * Math.PI * norm(r))),
  );
  return VOIGT_PAIRS.map(([i, j]) => mean[i][j]);
}

async function kernels(): Promise<Comparison[]> {
  using workspace = new Workspace(1);
  const kelvin = harmonicSeries(isotropicStiffness(isotropicModuli(1, 0.3)))!.at(X);
  const [carbide, alumina] = [CARBIDE, ALUMINA].map(({ C }) => kernelTable(workspace, C)!);
  const listed = [
    ['SiC along z', carbide, Z, [2.7478, 2.7478, 4.7087]],
    ['SiC along x', carbide, X, [4.2911, 2.9507, 2.7813]],
    ['alumina along z', alumina, Z, [3.2196, 3.2196, 5.4812]],
    ['alumina along x', alumina, X, [5.1362, 3.2248, 3.2166, -0.084]],
  ] as const;
  const { map, factor } = conductingMedium(ALUMINA.kappa);
  const theta = (r: number[]) => 1 / (4 * Math.PI * factor * norm(apply(map, r)));
  const [r, step] = [[0.37, -0.81, 0.52], 1e-5];
  const slopes = identity(3).map((axis) => {
    const [ahead, behind] = [step, -step].map((h) =>
      byGreatCircle(
        ALUMINA.C,
        r.map((x, k) => x + h * axis[k]),
      ),
    );
    return ahead.map((value, c) => (value - behind[c]) / (2 * step));
  });
  const entry = lookUp(workspace, alumina, r);
  return [
    compareNumber('Isotropic u*11', kelvin[0], 0.206901, 1e-5, "Kelvin's solution"),
    compareNumber('Isotropic u*22', kelvin[1], 0.133008, 1e-5, "Kelvin's solution"),
    ...listed.flatMap(([name, table, direction, values]) =>
      values.map((reference, c) => ({
        quantity: `u*${['11', '22', '33', '23'][c]} of ${name} (1e-4/GPa)`,
        computed: 1e4 * lookUp(workspace, table, direction)[c],
        reference,
        tolerance: 1e-4,
        source: INDEPENDENT,
      })),
    ),
    compareNumber('theta* of alumina along x', theta(X), 2.77053e-3, 1e-5, INDEPENDENT),
    compareNumber('theta* of alumina along z', theta(Z), 2.41144e-3, 1e-5, INDEPENDENT),
    compareMatrix(
      'u* between tabulated directions',
      [entry.slice(0, 6)],
      [byGreatCircle(ALUMINA.C, r)],
      1e-4,
      'great-circle integral',
    ),
    compareMatrix(
      'Its derivatives',
      [entry.slice(6)],
      [slopes.flat()],
      1e-3,
      'finite differences of that integral',
    ),
  ];
}

export const kernelCase: VerificationCase = { method, name: 'Fundamental solutions', compare: kernels };
