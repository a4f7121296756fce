// Thiagarajan and Misra's material. Their axis 2 is axis 1 here, and the names of quantities are theirs.
import { diagonal, tabulate } from '../../linalg/small.ts';
import { respondByBonds } from '../../materials/bond-law.ts';
import { bondSetOf, initialStiffness, type BondSet } from '../../materials/bonds.ts';
import { engineeringConstants } from '../../materials/elasticity.ts';
import { blockModel, columnOf, compareMatrix, compareNumber, valueOf } from '../../verification.ts';
import type { Comparison, VerificationCase } from '../../verification.ts';
import { ALONG_Y, ALUMINA, CLOSED, CUBE, INDEPENDENT, following, holds, lastField } from './verify-models.ts';
import { oneElement, pointTest, seriesOf, symmetry, turned, within } from './verify-models.ts';

const method = 'anisotropic-vib';
const PAPER = 'Thiagarajan and Misra (2004)';
const { stiffness: A, peakStrain: B } = ALUMINA;
const A20 = [-1, 0, 1, 2];
const PAPER_AXES = [
  [0, 1, 0],
  [1, 0, 0],
  [0, 0, 1],
];

/** In units of A / 105, in the paper's axes. */
function stiffnessWith(keys: object) {
  return initialStiffness(bondSetOf({ stiffness: 105, peakStrain: B, ...keys }, PAPER_AXES));
}

export function compareDerivatives(set: BondSet, strain: number[]): Comparison[] {
  const h = 1e-4 * set.B;
  const at = (j: number, shift: number) => {
    const [stress, tangent] = [new Float64Array(6), new Float64Array(36)];
    return {
      energy: respondByBonds(set, strain.with(j, strain[j] + shift), stress, tangent),
      stress,
      tangent,
    };
  };
  const { stress, tangent } = at(0, 0);
  const slopes = tabulate(1, 6, (_, j) => (at(j, h).energy - at(j, -h).energy) / (2 * h));
  const curvatures = tabulate(6, 6, (i, j) => (at(j, h).stress[i] - at(j, -h).stress[i]) / (2 * h));
  return [
    compareMatrix('stress', [[...stress]], slopes, 1e-7, 'differences of the energy'),
    compareMatrix(
      'tangent',
      tabulate(6, 6, (i, j) => tangent[6 * i + j]),
      curvatures,
      1e-7,
      'differences of the stress',
    ),
  ];
}

/** Of the second Piola-Kirchhoff stress over Green's strain, from extensions and nominal stresses. */
function peakOf(extensions: number[], nominal: number[], lateral = false) {
  const E = extensions.map((e) => e + (e * e) / 2);
  const S = nominal.map((P, k) => (lateral ? P : P / (1 + extensions[k])));
  const stress = Math.max(...S);
  const area = S.slice(1).reduce((sum, value, k) => sum + ((value + S[k]) * (E[k + 1] - E[k])) / 2, 0);
  return { stress, strain: E[S.indexOf(stress)], area };
}

export const cases: VerificationCase[] = [
  {
    method,
    name: 'Elastic constants',
    async compare() {
      const table = {
        'E2 / A': [0.066667, 0.166667, 0.253333, 0.3],
        'E1 / A': [0.208696, 0.166667, 0.117556, 0.066667],
        nu21: [0.166667, 0.25, 0.4, 0.75],
        nu13: [0.217391, 0.25, 0.234339, 0.166667],
      };
      const isotropic = engineeringConstants(stiffnessWith({}));
      const [a22, b22] = [stiffnessWith({ a22: 0.1 }), stiffnessWith({ b22: 0.1 })];
      const transverse = A20.flatMap((a, k) => {
        const C = stiffnessWith({ a20: a });
        const { E, nu } = engineeringConstants(C);
        const expected = diagonal([21 - 6 * a, 21 + 12 * a, 21 - 6 * a, 7 + a, 7 - 2 * a, 7 + a]);
        expected[0][1] = expected[1][0] = expected[1][2] = expected[2][1] = 7 + a;
        expected[0][2] = expected[2][0] = 7 - 2 * a;
        const computed = [E[1] / 105, E[0] / 105, nu[0], nu[1]];
        return [
          compareNumber(
            `a20 = ${a}: C2222 / A`,
            C[1][1] / 105,
            (1 + (4 * a) / 7) / 5,
            1e-10,
            `${PAPER}, Eq. 23`,
          ),
          compareNumber(`a20 = ${a}: G_LT / A`, C[5][5] / 105, 1 / 15 + a / 105, 1e-10, `${PAPER}, Eq. 24`),
          compareMatrix(`a20 = ${a}: 105 C / A`, C, expected, 1e-10, INDEPENDENT),
          ...Object.entries(table).map(([name, row], i) =>
            within(`a20 = ${a}: ${name}`, computed[i], row[k], 1e-6, INDEPENDENT),
          ),
        ];
      });
      return [
        compareNumber('isotropic: nu', isotropic.nu[0], 0.25, 1e-10, `${PAPER}, Eq. 24`),
        compareNumber('isotropic: E / A', isotropic.E[0] / 105, 1 / 6, 1e-10, `${PAPER}, Eq. 24`),
        compareNumber('isotropic: G / A', isotropic.G[0] / 105, 1 / 15, 1e-10, `${PAPER}, Eq. 24`),
        compareNumber(
          'A for E = 370 GPa, in GPa',
          bondSetOf({ E: 370, peakStrain: B }).A,
          2220,
          1e-10,
          INDEPENDENT,
        ),
        ...transverse,
        compareMatrix(
          'a22 = 0.1: C1111, C2222, C3333, C1122, C1133, C2233',
          [[a22[0][0], a22[1][1], a22[2][2], a22[0][1], a22[0][2], a22[1][2]]],
          [[24.6, 21, 17.4, 7.6, 7, 6.4]],
          1e-10,
          INDEPENDENT,
        ),
        compareMatrix(
          'b22 = 0.1: C1113, C3313, C2213, C2312',
          [[b22[0][4], b22[2][4], b22[1][4], b22[3][5]]],
          [[1.8, 1.8, 0.6, 0.6]],
          1e-10,
          INDEPENDENT,
        ),
      ];
    },
  },
  {
    method,
    name: 'Equal stretch of a hexahedron in all directions, to 1 + B',
    async compare(run) {
      const printed = {
        S22: [0.073392, 0.122321, 0.171249, 0.220177],
        S11: [0.146785, 0.122321, 0.097857, 0.073392],
      };
      const g = Math.exp(-1) / (1 + B);
      const comparisons: Comparison[] = [];
      for (const [k, a20] of A20.entries()) {
        const supports = [...symmetry(3), { on: 'xmax', x: B }, { on: 'ymax', y: B }, { on: 'zmax', z: B }];
        const analysis = { type: 'explicit', duration: 1e-8, transition: 'ramp' };
        const result = await run(
          blockModel({ density: 4e-9, bonds: { ...ALUMINA, a20 } }, CUBE, {
            regions: ALONG_Y,
            supports,
            analysis,
          }),
        );
        const [S11, S22, S33] = ['x', 'y', 'z'].map(
          (axis, i) => columnOf(result, 'reactions', axis)[3 + i] / (1 + B) / (A * B),
        );
        const source = `${PAPER}, Eqs. 28 to 30`;
        comparisons.push(
          compareMatrix(
            `a20 = ${a20}: S11, S22, S33 over A B`,
            [[S11, S22, S33]],
            [[5 - a20, 5 + 2 * a20, 5 - a20].map((n) => (g * n) / 15)],
            1e-10,
            source,
          ),
          within(`a20 = ${a20}: S22 / (A B)`, S22, printed.S22[k], 1e-6, INDEPENDENT),
          within(`a20 = ${a20}: S11 / (A B)`, S11, printed.S11[k], 1e-6, INDEPENDENT),
        );
      }
      return comparisons;
    },
  },
  {
    method,
    name: 'Uniaxial strain along the axis, in the material test and in a hexahedron',
    async compare(run) {
      const peaks = [343.3, 601.65, 877.28, 1156.26];
      const strains = [2.19, 1.5743, 1.4308, 1.3693];
      const lateralStrains = [5.848, 3.971, 2.791, 2.19];
      const areas = [0.36779, 0.52949, 0.69119, 0.8529];
      const end = Math.sqrt(1.04) - 1;
      const comparisons: Comparison[] = [];
      const found: number[] = [];
      for (const [k, a20] of A20.entries()) {
        const bonds = { ...ALUMINA, a20 };
        const test = await pointTest(run, bonds, [
          { strain: { xx: end, yy: 0, zz: 0, yz: 0, xz: 0, xy: 0 }, steps: 500 },
        ]);
        const column = (key: string, i: number) => valueOf(test, key).map((row) => row[i]);
        const axial = peakOf(column('strains', 0), column('stresses', 0));
        const lateral = peakOf(column('strains', 0), column('stresses', 1), true);
        const supports = [...symmetry(3), { on: 'xmax', x: 0 }, { on: 'zmax', z: 0 }, { on: 'ymax', y: end }];
        const analysis = { type: 'explicit', duration: 1e-8, increment: 1e-11, transition: 'ramp' };
        const load = seriesOf(
          await run(blockModel({ density: 4e-9, bonds }, CUBE, { regions: ALONG_Y, supports, analysis })),
          'load',
        );
        const name = `a20 = ${a20}:`;
        found.push(axial.area);
        comparisons.push(
          compareNumber(`${name} peak S22 in MPa`, axial.stress, peaks[k], 1e-3, INDEPENDENT),
          compareNumber(
            `${name} peak S22 of the hexahedron in MPa`,
            peakOf(load.x, load.y).stress,
            peaks[k],
            1e-3,
            INDEPENDENT,
          ),
          compareNumber(
            `${name} strain at that peak over B`,
            axial.strain / B,
            strains[k],
            0.01,
            INDEPENDENT,
          ),
          compareNumber(
            `${name} strain at the peak of S11 over B`,
            lateral.strain / B,
            lateralStrains[k],
            0.01,
            INDEPENDENT,
          ),
          compareNumber(
            `${name} area up to 0.02 over A B²`,
            axial.area / (A * B * B),
            areas[k],
            1e-3,
            INDEPENDENT,
          ),
          holds(
            `${name} the transverse stress peaks later`,
            lateral.strain > axial.strain,
            `${PAPER}, section 3.3`,
          ),
        );
      }
      const bend = (found[3] - found[2]) / (found[1] - found[0]);
      return [
        ...comparisons,
        compareNumber(
          'the area is linear in a20: ratio of its steps',
          bend,
          1,
          1e-8,
          `${PAPER}, section 3.3`,
        ),
      ];
    },
  },
  {
    method,
    name: 'Derivatives of the energy, the rule over directions, and rigid rotation',
    async compare(run) {
      const bonds = { ...ALUMINA, a20: 0.7, a22: 0.1, b22: -0.1 };
      const axial = (order: number, strain: number) => {
        const stress = new Float64Array(6);
        respondByBonds(bondSetOf({ ...ALUMINA, order }), [strain * B, 0, 0, 0, 0, 0], stress);
        return stress[0];
      };
      // Order, strain over B, and the error in per cent with its last digit.
      const errors = [
        [6, 1.4, 0.03, 0.01],
        [6, 8, 13, 1],
        [6, 20, 33, 1],
        [8, 1.4, 0, 0.01],
        [8, 8, 2.6, 0.1],
        [8, 20, 18, 1],
        [16, 1.4, 0, 0.01],
        [16, 8, 0, 0.01],
        [16, 20, 0.13, 0.01],
      ];
      const rotated = await oneElement(run, { bonds }, CUBE, {
        supports: following(turned(diagonal([1, 1, 1])), CUBE),
      });
      return [
        ...compareDerivatives(
          bondSetOf(bonds),
          [2, -0.4, 0.5, 1, -0.7, 1.5].map((z) => z * B),
        ),
        ...errors.map(([order, strain, error, digit]) =>
          within(
            `order ${order}: error at ${strain} B in %`,
            100 * Math.abs(axial(order, strain) / axial(64, strain) - 1),
            error,
            digit,
            INDEPENDENT,
          ),
        ),
        within(
          'stress after a quarter turn over A B',
          Math.max(...lastField(rotated, 'stress').flat().map(Math.abs)) / (A * B),
          0,
          1e-10,
          CLOSED,
        ),
      ];
    },
  },
  {
    method,
    name: 'Speeds of waves, from the rebound of a bar',
    async compare(run) {
      const comparisons: Comparison[] = [];
      for (const [name, expected, held] of [
        ['bar', 9666, false],
        ['dilatational', 10589, true],
      ] as const) {
        const supports = [...symmetry(3), ...(held ? [{ on: 'all', y: 0, z: 0 }] : [])];
        const analysis = {
          type: 'explicit',
          duration: 25e-6,
          frames: 1,
          monitor: { on: 'xmax', direction: 'x' },
        };
        const geometry = { ...CUBE, size: [100, 1, 1], divisions: [100, 1, 1] };
        const material = { density: '3960 kg/m3', bonds: { ...ALUMINA, order: 4 } };
        const { x, y } = seriesOf(
          await run(
            blockModel(material, geometry, { supports, initialVelocity: [{ value: [-1, 0, 0] }], analysis }),
          ),
          'response',
        );
        const k = y.findIndex((value) => value > 0);
        const back = x[k] - (y[k] * (x[k] - x[k - 1])) / (y[k] - y[k - 1]);
        comparisons.push(compareNumber(`${name} speed in m/s`, 0.2 / back, expected, 5e-3, INDEPENDENT));
      }
      return comparisons;
    },
  },
];
