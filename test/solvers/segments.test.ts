import { expect, test } from 'vitest';
import { blockMesh } from '../../solvers/mesh/block.ts';
import { Locator } from '../../solvers/mesh/locate.ts';
import { bodyCells } from '../../solvers/mesh/mesh.ts';
import { segmentsOf } from '../../solvers/mesh/segments.ts';
import { seededRandom } from '../../solvers/random.ts';

const CELLS = ['hex8', 'hex20', 'hex27', 'tet4', 'tet10', 'wedge6', 'wedge15'];

/** A cube of side 1, whose inner cells are warped by `warp`. */
function cube(cell, warp = 0, height = 1) {
  const mesh = blockMesh({ size: [1, 1, 1], divisions: [3, 3, 3], cell });
  const plain = mesh.coordinates.slice();
  plain.forEach((x, i) => {
    const other = plain[i - (i % 3) + ((i + 1) % 3)];
    mesh.coordinates[i] = (x + warp * x * (1 - x) * Math.sin(5 * other)) * (i % 3 === 2 ? height : 1);
  });
  return new Locator(mesh, bodyCells(mesh));
}

function curveOf(from, to, bow = [0, 0, 0]) {
  return {
    length: Math.hypot(...to.map((x, k) => x - from[k])),
    straight: !bow.some(Boolean),
    position: (t) => from.map((x, k) => x + t * (to[k] - x) + t * (1 - t) * bow[k]),
  };
}

const covered = (segments) => segments.reduce((sum, { from, to }) => sum + to - from, 0);

test.each(CELLS)('curves are cut at the faces of warped %s cells', (cell) => {
  const random = seededRandom(3);
  const height = cell === 'hex8' ? 0.01 : 1;
  const locator = cube(cell, 0.25, height);
  const point = () => [1, 1, height].map((size) => 2 * size * random() - size / 2);
  for (let trial = 0; trial < 16; trial++) {
    const curve = curveOf(point(), point(), trial % 2 ? [0.2, -0.1, 0.1 * height] : undefined);
    const segments = segmentsOf(locator, curve);
    const inside = (t) => curve.position(t).every((x, k) => x > 0 && x < (k === 2 ? height : 1));
    const samples = Array.from({ length: 2000 }, (_, i) => (i + 0.5) / 2000);
    expect(Math.abs(covered(segments) - samples.filter(inside).length / 2000)).toBeLessThan(1e-3);
    for (const { from, to, cell: holder } of segments) {
      for (const t of [from, (from + to) / 2, to]) {
        locator.mapping.load(holder);
        expect(locator.mapping.find(curve.position(t))).toBe(true);
        expect(locator.mapping.margin()).toBeGreaterThan(-1e-4);
      }
    }
  }
});

test.each(CELLS)('a line along edges, faces or corners of %s cells is counted once', (cell) => {
  const locator = cube(cell);
  for (const [from, to] of [
    [
      [-1, 1 / 3, 1 / 3],
      [2, 1 / 3, 1 / 3],
    ],
    [
      [-1, 0, 0],
      [2, 0, 0],
    ],
    [
      [-1, -1, 1],
      [2, 2, 1],
    ],
    [
      [-1, -1, -1],
      [2, 2, 2],
    ],
  ])
    expect(covered(segmentsOf(locator, curveOf(from, to)))).toBeCloseTo(1 / 3, 10);
  expect(segmentsOf(locator, curveOf([-1, 1, 0.5], [1, -1, 0.5]))).toEqual([]);
});
