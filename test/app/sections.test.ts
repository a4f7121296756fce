import { expect, test } from 'vitest';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveHere } from '../support/in-process.ts';

const materials = {
  concrete: { type: 'parabolaRectangle', strength: '30 MPa', partialFactor: 1.5 },
  steel: { type: 'elastoplastic', E: '200 GPa', yieldStress: '435 MPa' },
};
const mm = (...values) => values.map((value) => `${value} mm`);
const [width, height, web, flange] = mm(400, 500, 150, 200);
const section = {
  shapes: [{ type: 'L', width, height, web, flange, material: 'concrete' }],
  bars: [
    {
      type: 'points',
      points: [mm(-160, -210), mm(160, -210), mm(-160, 210)],
      diameter: '20 mm',
      material: 'steel',
    },
  ],
};
const solve = (analysis, rest = {}, options = {}) =>
  solveHere({ materials, section, analysis, ...rest }, options);

test('the resistance of an unsymmetric section is where its curve of curvature ends', async () => {
  const [N, direction] = [-4e5, 35];
  const momentCurvature = { axialForces: [N], direction };
  const [peak] = valueOf(await solve({ type: 'section', momentCurvature }), 'peakMoments');
  const [My, Mz] = [Math.cos, Math.sin].map((f) => peak * f((direction * Math.PI) / 180));
  const loads = [0.5, 1.25].map((factor) => ({ N: factor * N, My: factor * My, Mz: factor * Mz }));
  const result = await solve({ type: 'section', loads: [...loads, { N, My: My / 2, Mz: Mz / 2 }] });
  const [half, over] = columnOf(result, 'utilisations', 'utilisation');
  expect([half, over]).toEqual([expect.closeTo(0.5, 5), expect.closeTo(1.25, 5)]);
  expect(columnOf(result, 'utilisations', 'momentResistance')[2] / peak).toBeCloseTo(1, 5);
  expect(result.warnings).toEqual([
    expect.stringMatching(/exceeded by "Load 2"/),
    expect.stringMatching(/No stresses/),
  ]);
});

test('diagrams and contours are closed, and the surface is a polar plot', async () => {
  const { curves, datasets } = await solve({ type: 'section', interaction: {} }, {}, { fields: true });
  for (const { x, y } of curves.flatMap(({ series }) => series))
    expect([x.at(-1), y.at(-1)]).toEqual([x[0], y[0]]);
  expect(datasets[0].polar).toBe(true);
  expect(datasets[0].domain.coordinates.every((x) => Math.abs(x) <= 1)).toBe(true);
});

test('plain concrete takes no tension, and no moment without compression', async () => {
  const loads = [{ N: 1000 }, { My: 1e6 }, { N: -1e5 }];
  const result = await solve({ type: 'section', loads }, { section: { shapes: section.shapes } });
  expect(columnOf(result, 'utilisations', 'utilisation')).toEqual([
    999,
    999,
    expect.closeTo(1e5 / (20 * 125000), 6),
  ]);
});

test('a column that is stopped has no peak, and one that buckles says so', async () => {
  const stopped = await solve({ type: 'column', length: 6000, eccentricity: [60, 30], largestLoad: 1e5 });
  expect(valueOf(stopped, 'lastLoad')).toBeCloseTo(1e5, 1);
  expect(() => valueOf(stopped, 'peakLoad')).toThrow();

  // The load at which the tangent modulus of the parabola gives Euler's load.
  const shapes = [{ type: 'rectangle', width: 300, height: 200, material: 'concrete' }];
  const straight = await solve({ type: 'column', length: 6000 }, { section: { shapes } });
  const slenderness = (Math.PI ** 2 * (200 ** 2 / 12)) / 6000 ** 2 / 0.002;
  const rest = Math.hypot(slenderness, 1) - slenderness;
  expect(valueOf(straight, 'peakLoad') / (20 * 6e4 * (1 - rest ** 2))).toBeCloseTo(1, 4);
  expect(straight.warnings).toEqual([expect.stringMatching(/buckles/)]);
});

test.each([
  [{ type: 'section', momentCurvature: { axialForces: [-9e6] } }, {}, /cannot carry N = -9000 kN/],
  [{ type: 'section', interaction: { axialForces: [1e6] } }, {}, /beyond the axial resistance/],
  [{ type: 'section', interaction: {} }, { steel: { type: 'elastic', E: 2e5 } }, /no limit to its stress/],
  [{ type: 'section' }, { concrete: { ...materials.concrete, strength: 120 } }, /up to 90 MPa/],
  [{ type: 'column', length: 3000, supports: 'fixed', eccentricity: [1, 1] }, {}, /cannot turn/],
])('refuses %j', async (analysis, changed, message) => {
  await expect(solve(analysis, { materials: { ...materials, ...changed } })).rejects.toThrow(message);
});
