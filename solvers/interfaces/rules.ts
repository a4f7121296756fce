// The interpolation and the integration points of an interface element.
import { shapeFunctions, cellType, type CellType } from '../mesh/cell-types.ts';
import { CellMapping } from '../mesh/mapping.ts';
import { elementRule, quadrature, type Rule } from '../mesh/quadrature.ts';

export const INTEGRATIONS = ['threePoints', 'sevenPoints', 'thirteenPoints', 'subtriangles'] as const;
export type Integration = (typeof INTEGRATIONS)[number];

/** Each row is a share of the area, and two area coordinates whose every arrangement is a point with that share. */
function symmetricRule(orbits: [share: number, a: number, b: number][]): Rule {
  const rows = orbits.flatMap(([share, a, b]) => {
    const c = 1 - a - b;
    const turns = [
      [a, b],
      [b, c],
      [c, a],
    ];
    const mirrored = turns.map(([r, s]) => [s, r]);
    const points = a === 1 / 3 ? [[a, a]] : a === b ? turns : [...turns, ...mirrored];
    return points.map(([r, s]) => ({ point: [r, s, 0], weight: share / 2 }));
  });
  return { points: rows.map(({ point }) => point), weights: rows.map(({ weight }) => weight) };
}

const ROOT = Math.sqrt(15);

/** Exact to the degrees 2, 5 and 7. */
const TRIANGLE_RULES = {
  threePoints: quadrature('triangle', 2),
  sevenPoints: symmetricRule([
    [9 / 40, 1 / 3, 1 / 3],
    [(155 - ROOT) / 1200, (6 - ROOT) / 21, (6 - ROOT) / 21],
    [(155 + ROOT) / 1200, (6 + ROOT) / 21, (6 + ROOT) / 21],
  ]),
  thirteenPoints: symmetricRule([
    [-0.149570044467682, 1 / 3, 1 / 3],
    [0.175615257433208, 0.26034596607904, 0.26034596607904],
    [0.053347235608838, 0.065130102902216, 0.065130102902216],
    [0.077113760890257, 0.048690315425316, 0.312865496004874],
  ]),
};

/** The nodes of each linear piece, and its edges along r and s as multiples of the whole triangle's. */
const SUBTRIANGLES: [nodes: number[], scale: number][] = [
  [[0, 3, 5], 1 / 2],
  [[3, 1, 4], 1 / 2],
  [[5, 4, 2], 1 / 2],
  [[4, 5, 3], -1 / 2],
];

/** Four linear triangles with a point in the middle of each. */
function subtriangleMapping(type: CellType): CellMapping {
  const points = SUBTRIANGLES.map(([nodes]) =>
    [0, 1, 2].map((k) => nodes.reduce((sum, node) => sum + type.nodes[node][k] / 3, 0)),
  );
  const mapping = new CellMapping(type, { points, weights: points.map(() => 1 / 8) });
  mapping.values.fill(0);
  mapping.derivatives.fill(0);
  SUBTRIANGLES.forEach(([nodes, scale], q) => {
    for (const axis of [0, 1]) {
      shapeFunctions(cellType('triangle3'), points[q], axis).forEach((slope, a) => {
        mapping.values[6 * q + nodes[a]] = 1 / 3;
        mapping.derivatives[3 * (6 * q + nodes[a]) + axis] = slope / scale;
      });
    }
  });
  return mapping;
}

/** `integration` is for six-node faces. Any other has the Gauss rule of its order. */
export function interfaceMapping(type: CellType, integration: Integration = 'sevenPoints'): CellMapping {
  if (type.name === 'triangle3') return new CellMapping(type, TRIANGLE_RULES.threePoints);
  if (type.name !== 'triangle6') return new CellMapping(type, elementRule(type));
  if (integration === 'subtriangles') return subtriangleMapping(type);
  return new CellMapping(type, TRIANGLE_RULES[integration]);
}
