// A rod in a block of the same bending stiffness, under a moment on the rod's end.
import { norm } from '../../linalg/small.ts';
import { lagrange } from '../../mesh/lagrange.ts';
import { Locator } from '../../mesh/locate.ts';
import { indicesWhere, nodesOfCell, type Mesh } from '../../mesh/mesh.ts';
import { gaussLine } from '../../mesh/quadrature.ts';
import type { MeshDomain, Result } from '../../results.ts';
import { compareNumber, type Comparison, type RunModel, type VerificationCase } from '../../verification.ts';
import {
  FIELDS,
  INDEPENDENT,
  METHOD,
  PAPER,
  atLeast,
  between,
  fibreModel,
  tipOf,
  valuesOf,
} from './verify-models.ts';
import { minus, type Vector } from './vectors.ts';

const LENGTH = 5;
/** The linear tip deflection, by the cells across the block. */
const TIPS: Record<number, number> = {
  2: 0.180237,
  3: 0.18544,
  4: 0.188462,
  5: 0.188779,
  7: 0.18982,
  8: 0.190904,
  9: 0.190311,
};
/** The paper's penalty of 100 N/m³, times the circumference. */
const SURFACE = { method: 'surface', penalty: 25 * Math.PI, pointsAround: 32 };

/** `ratio` is the length of beam elements over that of the cells. */
function cantilever(across: number, coupling: object = {}, ratio = 2.5, largeDeformation = false): object {
  const rod = {
    ...{ type: 'line', from: [0, 0.5, 0.5], to: [LENGTH, 0.5, 0.5], material: 'fibre', diameter: 0.25 },
    elements: Math.round((LENGTH * across) / ratio),
    start: { fix: ['x', 'y', 'z', 'rotation'] },
    end: { moment: [0, -0.025, 0] },
  };
  return fibreModel(
    { solid: { E: 10, nu: 0 }, fibre: { E: 4346, nu: 0 } },
    { size: [LENGTH, 1, 1], divisions: [LENGTH * across, across, across] },
    { fibres: [rod], supports: [{ on: 'xmin', fixed: true }] },
    { largeDeformation, increments: { initial: 1 }, coupling: { penalty: 100, ...coupling } },
  );
}

async function tabulatedTips(run: RunModel, meshes: number[]): Promise<Comparison[]> {
  const comparisons = [];
  for (const n of meshes) {
    const tip = tipOf(await run(cantilever(n), FIELDS))[2];
    comparisons.push(compareNumber(`tip on ${5 * n} x ${n} x ${n} (m)`, tip, TIPS[n], 1e-5, INDEPENDENT));
  }
  return comparisons;
}

/** Displacements at points of the block and of the rod that are the same for every mesh. */
function sampled(result: Result): Vector[][] {
  const mesh = result.datasets[0].domain as MeshDomain & Mesh;
  const locator = new Locator(
    mesh,
    indicesWhere(mesh.cellIds.length, () => true),
  );
  const { solid, fibres } = valuesOf(result, 'displacement');
  const spread = (size: number, count: number) =>
    Array.from({ length: count }, (_, i) =>
      gaussLine(2).points.map(([x]) => (size * (i + x)) / count),
    ).flat();
  const blend = (weights: ArrayLike<number>, values: { value: number[] }[]) =>
    [0, 1, 2].map((k) => values.reduce((sum, { value }, a) => sum + weights[a] * value[k], 0));
  const N = new Float64Array(8);
  const across = spread(1, 6);
  const inBlock = spread(LENGTH, 23).flatMap((x) =>
    across.flatMap((y) =>
      across.map((z) => {
        const cell = locator.locate([x, y, z]);
        locator.mapping.shapeFunctions(N);
        return blend(
          N,
          Array.from(nodesOfCell(mesh, cell), (node) => solid[node]),
        );
      }),
    ),
  );
  const onRod = spread((fibres.length - 1) / 4, 53).map((place) => {
    const element = Math.floor(place);
    return blend(
      lagrange([0, 0.25, 0.5, 0.75, 1], place - element),
      fibres.slice(4 * element, 4 * element + 5),
    );
  });
  return [inBlock, onRod];
}

/** The paper's equation 45. The block's volume and the rod's length are both 5. */
function errorOf(result: Result, reference: Vector[][]): number {
  const meanSquares = sampled(result).map(
    (own, part) => own.reduce((sum, u, i) => sum + norm(minus(u, reference[part][i])) ** 2, 0) / own.length,
  );
  return meanSquares.reduce((sum, square) => sum + Math.sqrt(square / LENGTH), 0);
}

async function trends(run: RunModel): Promise<Comparison[]> {
  const fine = await run(cantilever(17, SURFACE), FIELDS);
  const reference = sampled(fine);
  const error = async (across: number, coupling = {}, ratio = 2.5) =>
    errorOf(await run(cantilever(across, coupling, ratio), FIELDS), reference);
  const section = (number: number) => `${PAPER}, section 4.${number}`;
  const order = async (coarse: number, finer: number) =>
    Math.log((await error(coarse)) / (await error(finer))) / Math.log(finer / coarse);
  const comparisons = [
    compareNumber('tip with surface coupling, 85 x 17 x 17 (m)', tipOf(fine)[2], 0.19009, 0.005, section(2)),
    between('order of the L2 error, h from 0.5 to 0.2 m', await order(2, 5), 1.7, 2.3, section(2)),
    between('order of the L2 error, h from 0.11 to 0.077 m', await order(9, 13), -0.5, 0.5, section(2)),
  ];

  const growth = async (coupling: object, ratio: number) =>
    (await error(4, { ...coupling, penalty: 1e7 }, ratio)) /
    (await error(4, { ...coupling, penalty: 1e3 }, ratio));
  const variants: [name: string, coupling: object, level: number[], locking: number[]][] = [
    ['linear', {}, [10, 5, 2.5], []],
    ['quadratic', { order: 2 }, [10, 5], [1]],
    ['cubic', { order: 3 }, [10, 5], [2.5, 1]],
    ['Gauss points', { method: 'gaussPoints' }, [], [10, 5, 2.5, 1]],
  ];
  for (const [name, coupling, level, locking] of variants) {
    const label = (ratio: number) =>
      `${name}, length ratio ${ratio}: growth of the error from a penalty of 1e3 to 1e7`;
    for (const ratio of level)
      comparisons.push(compareNumber(label(ratio), await growth(coupling, ratio), 1, 0.05, section(3)));
    for (const ratio of locking)
      comparisons.push(atLeast(label(ratio), await growth(coupling, ratio), 10, section(3)));
  }

  const tipping = await error(7, { penalty: 1000 }, 5);
  const relative = async (ratio: number) => (await error(7, { penalty: 1000 }, ratio)) / tipping;
  comparisons.push(
    atLeast('error at a length ratio of 17, over that at 5', await relative(17), 2, section(4)),
  );
  for (const ratio of [2.5, 1])
    comparisons.push(
      compareNumber(
        `error at a length ratio of ${ratio}, over that at 5`,
        await relative(ratio),
        1,
        0.1,
        section(4),
      ),
    );
  return comparisons;
}

export const cases: VerificationCase[] = [
  {
    method: METHOD,
    name: 'Cantilever',
    async compare(run) {
      const large = tipOf(await run(cantilever(5, {}, 2.5, true), FIELDS));
      const stiff = async (penalty: number) => tipOf(await run(cantilever(4, { penalty }), FIELDS))[2];
      return [
        compareNumber(
          'tip on 25 x 5 x 5, large deformation (m)',
          norm(large),
          0.18895,
          0.01,
          `${PAPER}, section 4.2`,
        ),
        compareNumber('its deflection, against a perfect bond (m)', large[2], 0.18741, 0.01, 'closed form'),
        ...(await tabulatedTips(run, [2, 3, 4])),
        compareNumber('tip under a penalty of 1e3 (m)', await stiff(1e3), 0.188129, 1e-5, INDEPENDENT),
        compareNumber('tip under a penalty of 1e5 (m)', await stiff(1e5), 0.188086, 1e-5, INDEPENDENT),
      ];
    },
  },
  {
    method: METHOD,
    name: 'Cantilever on finer meshes',
    slow: true,
    async compare(run) {
      const comparisons = await tabulatedTips(run, [5, 7, 8, 9]);
      for (const n of [7, 9]) {
        const tip = norm(tipOf(await run(cantilever(n, {}, 2.5, true), FIELDS)));
        comparisons.push(
          compareNumber(
            `tip on ${5 * n} x ${n} x ${n}, large deformation (m)`,
            tip,
            0.18895,
            0.01,
            `${PAPER}, section 4.2`,
          ),
        );
      }
      return comparisons;
    },
  },
  { method: METHOD, name: 'Convergence and locking, against surface coupling', slow: true, compare: trends },
];
