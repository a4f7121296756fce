import { expect, test } from 'vitest';
import { inverse, multiply, relativeDifference, tabulate, transpose } from '../../solvers/linalg/small.ts';
import { diagonal, identity, subtract, weightedSum } from '../../solvers/linalg/small.ts';
import { columnOf, probe, valueOf } from '../../solvers/verification.ts';
import { VirtualGroup } from '../../solvers/virtual/element.ts';
import { solveModel } from '../support/decks.ts';

const pairs = (...xy) => xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]]));
const SHAPES = [
  { type: 'rectangle', name: 'plate', size: ['40 mm', '20 mm'] },
  { type: 'circle', name: 'stone', radius: '5 mm', centre: ['20 mm', '10 mm'] },
];
const SKETCH = { type: 'sketch', shapes: SHAPES, elementSize: '5 mm', plane: 'stress', thickness: '2 mm' };
const base = {
  weft: 1,
  units: 'mm',
  materials: { soft: { E: '2 GPa', nu: 0.25 }, stiff: { E: '60 GPa', nu: 0.2 } },
  geometry: SKETCH,
  regions: { plate: 'soft', stone: 'stiff' },
  supports: [
    { on: 'plate.xmin', x: 0 },
    { on: { x: 0, y: 0 }, y: 0 },
  ],
  loads: [{ type: 'traction', on: 'plate.xmax', value: ['10 MPa', 0] }],
  analysis: { type: 'virtualElements' },
};
const single = (...singleElements) => ({ analysis: { type: 'virtualElements', singleElements } });

/** A square on the left, and two on the right whose common point hangs on its edge. */
const POINTS = pairs(0, 0, 2, 0, 2, 2, 0, 2, 3, 0, 3, 1, 2, 1, 3, 2);
function listed(polygons, points = POINTS) {
  return {
    geometry: {
      type: 'polygons',
      plane: 'stress',
      points,
      polygons: polygons.map((vertices) => ({ region: 'plate', vertices })),
    },
    regions: { plate: 'soft' },
    supports: [{ on: { x: 0 }, x: 0 }, base.supports[1]],
    loads: [{ type: 'pressure', on: { x: 3 }, value: -10 }],
  };
}

test('the element is that of the equations G Pi = B, on a long non-convex polygon', () => {
  const points = pairs(0, 0, 9, 0.2, 9.5, 1, 4, 0.6, 0.3, 1.4);
  const C = [
    [3, 1, 0.4],
    [1, 2, -0.2],
    [0.4, -0.2, 0.8],
  ];
  const D = points.flatMap(([x, y]) => [
    [1, 0, -y, y, x, 0],
    [0, 1, x, x, 0, y],
  ]);
  const stresses = multiply(
    [
      [0, 0, 2],
      [1, 0, 0],
      [0, 1, 0],
    ],
    C,
  );
  const B = tabulate(6, 10, (k, p) => {
    if (k < 3) return D[p][k] / 5;
    const [before, after] = [4, 1].map((shift) => points[((p >> 1) + shift) % 5]);
    const [qx, qy] = [(after[1] - before[1]) / 2, (before[0] - after[0]) / 2];
    const [xx, yy, xy] = stresses[k - 3];
    return p % 2 ? xy * qx + yy * qy : xx * qx + xy * qy;
  });
  const G = multiply(B, D);
  const Pi = multiply(inverse(G), B);
  const Kc = multiply(transpose(Pi), diagonal([0, 0, 0, 1, 1, 1]), G, Pi);
  const rest = subtract(identity(10), multiply(D, Pi));
  const S = diagonal(Kc.map((row, i) => Math.max(5.8 / 3, row[i])));
  const K = weightedSum([Kc, multiply(transpose(rest), S, rest)], [2, 2]);

  const modulus = tabulate(6, 6, (i, j) => C[[0, 1, 5].indexOf(i)]?.[[0, 1, 5].indexOf(j)] ?? 0);
  const material = { modulus, thickness: 2, restingStress: Array(6).fill(0) };
  const group = new VirtualGroup(
    points,
    [{ loops: [[0, 1, 2, 3, 4]] }],
    2,
    (node, c) => 2 * node + c,
    material,
  );
  const forces = identity(10).map((u) => {
    const force = new Float64Array(10);
    group.evaluate(0, Float64Array.from(u), force, false);
    return [...force];
  });
  const { values } = group.evaluate(0, new Float64Array(10), new Float64Array(10), true);
  expect(relativeDifference(forces, K)).toBeLessThan(1e-12);
  expect(
    relativeDifference(
      tabulate(10, 10, (i, j) => values[10 * i + j]),
      K,
    ),
  ).toBeLessThan(1e-12);
});

test('a hanging node joins its neighbours, whichever way round they are listed', async () => {
  const result = await solveModel({
    ...base,
    ...listed([
      [1, 2, 3, 4],
      [7, 6, 5, 2],
      [7, 6, 8, 3],
    ]),
  });
  expect(probe(result, 'displacement', 0, [3, 1])).toBeCloseTo(0.015, 12);
  expect(probe(result, 'displacement', 1, [3, 2])).toBeCloseTo(-0.0025, 12);
  expect(result.datasets[0].frames[0].fields[2].components[2][0]).toBeCloseTo(-0.00125, 12);
});

test('a stone as one element agrees with finite elements', async () => {
  const result = await solveModel({ ...base, ...single('stone') });
  const peer = await solveModel({ ...base, analysis: { type: 'static' } });
  const stretch = (of) => valueOf(of, 'largestDisplacement');
  expect(result.warnings).toEqual([]);
  expect(stretch(result) / stretch(peer)).toBeCloseTo(1, 2);
  expect(columnOf(result, 'reactions', 'x')[0]).toBeCloseTo(-400, 8);
});

test('a pore takes a pressure, and a total force is spread by area', async () => {
  const loads = [
    { type: 'pressure', on: { radius: 5, centre: [20, 10] }, value: 1 },
    { type: 'force', on: 'plate.xmax', value: [80, 0] },
  ];
  const result = await solveModel({ ...base, regions: { plate: 'soft', stone: 'pore' }, loads });
  // The integral of the stress is the moment of the forces on the boundary.
  const [area, xx, yy] = ['area', 'xx', 'yy'].map((key) => columnOf(result, 'meanStresses', key)[0]);
  expect(area * yy).toBeCloseTo(800 - area, 8);
  expect(area * xx).toBeCloseTo(1600 + 800 - area, 8);
});

test('turned grains of a generated cell are one phase, with the mean stress that is applied', async () => {
  const result = await solveModel({
    ...base,
    materials: { crystal: { E1: 900, E2: 300, nu12: 0.3, nu23: 0.3, G12: 150 } },
    geometry: {
      type: 'microstructure',
      pattern: { type: 'grains', count: 4, size: [2, 2] },
      elementSize: 0.5,
      plane: 'stress',
    },
    regions: { grain: 'crystal' },
    supports: [{ on: 'xmin', x: 0 }, base.supports[1]],
    loads: [{ type: 'traction', on: 'xmax', value: [3, 0] }],
  });
  expect(columnOf(result, 'meanStresses', 'xx')).toEqual([expect.closeTo(3, 9)]);
});

test('a rigid motion raises no warning', async () => {
  const result = await solveModel({ ...base, loads: [], supports: [{ on: 'plate.xmin', x: 1, y: 2 }] });
  expect(result.warnings).toEqual([]);
});

const TWIN = { ...SHAPES[1], centre: [28, 10] };
const STRIP = { type: 'rectangle', name: 'stone', size: [30, 2], origin: [5, 9] };
test.each([
  [{ ...single('stone'), regions: { plate: 'stiff', stone: 'soft' } }, /"stone" has not much more stiffness/],
  [{ ...single('stone'), geometry: { ...SKETCH, shapes: [SHAPES[0], STRIP] } }, /can hardly bend/],
  [{ ...single('stone'), geometry: { ...SKETCH, shapes: [...SHAPES, TWIN] } }, /waisted/],
  [
    {
      geometry: { ...SKETCH, plane: 'strain' },
      materials: { ...base.materials, soft: { E: 2000, nu: 0.49 } },
    },
    /incompressible/,
  ],
  [
    { ...listed([[1, 5, 8, 4]]), loads: [{ type: 'nodalForce', on: { nodes: [8] }, value: [1, 0] }] },
    /too coarse/,
  ],
])('warning %#', async (change, message) => {
  expect((await solveModel({ ...base, ...change })).warnings.join()).toMatch(message);
});

test.each([
  [{ supports: [base.supports[0]] }, /can move along y/],
  [{ supports: [...base.supports, { on: 'plate.ymin', x: 1 }] }, /contradicts an earlier support/],
  [{ supports: [{ on: { cells: [1] }, fixed: true }] }, /not supported on polygons/],
  [{ geometry: { ...SKETCH, plane: 'axisymmetric' } }, /"axisymmetric" is not supported/],
  [{ geometry: { ...SKETCH, extrude: { length: 1 } } }, /is a 3D mesh/],
  [{ materials: { ...base.materials, soft: { E: 1, nu: 0, yieldStress: 1 } } }, /which are linear/],
  [single('stoen'), /no region "stoen".*"stone"/],
  [listed([[1, 2, 3, 9]]), /no point 9/],
  [listed([[1, 2, 4, 3]]), /crosses itself/],
  [listed([[1, 2, 5]]), /crosses itself/],
  [
    listed(
      [
        [1, 2, 3, 4],
        [9, 10, 11],
      ],
      [...POINTS, ...pairs(0.5, 0.5, 1, 0.5, 1, 1)],
    ),
    /needs a hole/,
  ],
  [
    listed(
      [
        [1, 2, 3, 4],
        [9, 5, 8, 3],
      ],
      [...POINTS, [2, 0]],
    ),
    /points 2 and 9 are both at/,
  ],
])('refusal %#', async (change, message) => {
  await expect(solveModel({ ...base, ...change })).rejects.toThrow(message);
});
