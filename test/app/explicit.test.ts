import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holedPlateMesh } from '../../solvers/mesh/holed-plate.ts';
import { cellQuality } from '../../solvers/mesh/quality.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveHere } from '../support/in-process.ts';

const STEEL = { E: '200 GPa', nu: 0.3, density: '8000 kg/m3' };
const BONDS = { E: '200 GPa', peakStrain: 0.005, order: 6 };
const FLOW = { a: '200 MPa', b: '400 MPa', c: 0.003, d: 0.3, viscosity: '0.05 MPa s' };
const STRIP = { type: 'block', cell: 'quad4', size: [9, 3], divisions: [9, 3], plane: 'stress' };
const SYMMETRY = [
  { on: 'xmin', x: 0 },
  { on: 'ymin', y: 0 },
];

const bonded = (keys = {}) => ({ density: STEEL.density, bonds: { ...BONDS, ...keys } });

function model({ material = STEEL, analysis = {}, ...rest }) {
  return {
    materials: { one: material },
    geometry: STRIP,
    regions: { all: 'one' },
    analysis: { type: 'explicit', duration: '20 us', ...analysis },
    ...rest,
  };
}

const run = (keys, options?) => solveHere(model(keys), options);

describe('a plate that flows and cracks', () => {
  const plate = {
    material: bonded({ flow: { ...FLOW, viscosity: '5 MPa s' } }),
    geometry: {
      type: 'holedPlate',
      size: ['20 mm', '20 mm'],
      radius: '6 mm',
      divisions: [7, 7],
      plane: 'stress',
      thickness: '1 mm',
    },
    supports: [...SYMMETRY, { on: 'ymax', y: '0.15 mm' }],
    analysis: {
      duration: '40 us',
      transition: 'smooth',
      frames: 8,
      line: { from: ['6 mm', 0], to: ['20 mm', 0] },
    },
  };

  test('has frames on its load curve, more of them while it cracks, and a warning', async () => {
    const result = await run(plate, { fields: true });
    const [{ curve, frames }] = result.datasets;
    const [{ x, y }] = result.curves.find(({ key }) => key === curve).series;
    for (const { point } of frames) expect(y[x.indexOf(point.x)]).toBe(point.y);
    expect(frames.length).toBeGreaterThan(9);
    const [damage, cracks] = frames.at(-1).fields.map(({ components }) => [...components[0]]);
    expect(cracks.filter((stage) => stage === 2)).toHaveLength(valueOf(result, 'crackedElements'));
    expect(cracks.map((stage) => stage === 2)).toEqual(damage.map((value) => value >= 0.9));
    expect(result.warnings[0]).toMatch(/^The result depends on the element size.*J\/m² of crack/);
  });

  test('is the same on two threads', async () => {
    expect((await run(plate, { threads: 2 })).quantities).toEqual((await run(plate)).quantities);
  });
});

const PLY = { E1: 140e3, E2: 9e3, nu12: 0.3, G12: 5e3, nu23: 0.45, density: 1.6e-9 };
const SKEWED = { type: 'holedPlate', size: [9, 4, 0.3], radius: 2, divisions: [3, 4, 2], grading: 5 };

test.each([
  ['flat, skewed hexahedra', { geometry: SKEWED, material: { ...STEEL, nu: 0.49 } }],
  ['a turned ply', { material: PLY, regions: { all: { material: 'one', orientation: { angle: 30 } } } }],
  [
    'the stiffest hourglass control',
    { geometry: SKEWED, material: { ...STEEL, nu: -0.5 }, analysis: { hourglass: 2 } },
  ],
  ...['tet4', 'wedge6'].map((cell) => [
    cell,
    { geometry: { type: 'block', cell, size: [4, 2, 1], divisions: [2, 2, 2] } },
  ]),
])('the increment is stable for %s', async (_, keys) => {
  const result = await run({ ...keys, initialVelocity: [{ on: { nodes: [2] }, value: [1000, 700] }] });
  const [, kinetic, stored] = valueOf(result, 'energies');
  expect(result.converged).toBe(true);
  expect(result.checks[0].passed).toBe(true);
  expect(kinetic + stored).toBeLessThan(
    10 * result.curves.find(({ key }) => key === 'energyHistory').series[1].y[0],
  );
});

test('the increment shortens as pressed bonds stiffen', async () => {
  const pressed = (x) =>
    run({
      material: bonded(),
      supports: [...SYMMETRY, { on: 'xmax', x }],
      analysis: { duration: '60 us', transition: 'smooth' },
    });
  const [light, hard] = [await pressed(-1e-4), await pressed(-0.12)];
  expect(valueOf(hard, 'increment')).toBeLessThan(0.6 * valueOf(light, 'increment'));
  expect(hard.checks.map(({ passed }) => passed)).toEqual([true, true]);
});

test('a spinning bar keeps its energy and its length through half a turn', async () => {
  const spin = 2e4;
  const result = await run({
    geometry: { ...STRIP, origin: [-4.5, -1.5] },
    initialVelocity: [{ value: [0, 0], spin: [0, 0, spin] }],
    analysis: { duration: Math.PI / spin, monitor: { on: 'xmax', direction: 'x' } },
  });
  expect(valueOf(result, 'peakDisplacement')).toBeCloseTo(-9, 2);
  expect(result.warnings).toEqual([]);
});

test('weight, centrifugal load and forces rest on oblique supports, whatever the mass scaling', async () => {
  const amplitude = [
    [0, 0],
    [1e-4, 1],
  ];
  const result = await run({
    supports: [
      { on: 'xmin', along: [1, 1] },
      { on: 'xmin', x: 0 },
    ],
    loads: [
      { type: 'gravity', value: [0, -1e7], amplitude },
      { type: 'centrifugal', speed: 1000, axis: [0, 1, 0], amplitude },
      { type: 'force', on: 'xmax', value: [3, 0], amplitude },
    ],
    analysis: { duration: 3e-4, massScaling: { factor: 4 }, damping: 2e5 },
  });
  const [x, y] = ['x', 'y'].map((axis) => columnOf(result, 'reactions', axis));
  const mass = 27 * 8e-9;
  expect(valueOf(result, 'massFactor')).toBeCloseTo(4, 10);
  expect([x[0], y[0], y[1]]).toEqual([1e7 * mass, 1e7 * mass, 0].map((force) => expect.closeTo(force, 4)));
  expect(x[0] + x[1]).toBeCloseTo(-3 - 4.5e6 * mass, 3);
});

const PULLED = { supports: [...SYMMETRY, { on: 'xmax', x: 0.01 }] };

test.each([
  [
    /^The mass is scaled by 100/,
    { ...PULLED, analysis: { transition: 'ramp', massScaling: { factor: 100 } } },
  ],
  [/^Damping takes/, { ...PULLED, analysis: { transition: 'ramp', damping: 1e6 } }],
  [
    /^Elastic strains reach/,
    { supports: [...SYMMETRY, { on: 'xmax', x: 2 }], analysis: { transition: 'smooth' } },
  ],
  [
    /^Hourglass control holds/,
    {
      geometry: { ...STRIP, divisions: [9, 1] },
      supports: [
        { on: 'xmin', fixed: true },
        { on: 'xmax', y: 0.01 },
      ],
      analysis: { transition: 'smooth' },
    },
  ],
  [
    /^triangle3 cells are too stiff/,
    {
      ...PULLED,
      material: { ...STEEL, yieldStress: 100 },
      geometry: { ...STRIP, cell: 'triangle3', plane: 'strain' },
      analysis: { transition: 'smooth' },
    },
  ],
  [
    /^Cracks closed again/,
    {
      material: bonded(),
      supports: [
        ...SYMMETRY,
        {
          on: 'xmax',
          x: 0.1,
          amplitude: [
            [0, 0],
            [1e-5, 1],
            [2e-5, 0],
          ],
        },
      ],
    },
  ],
])('it warns: %s', async (warning, keys) => {
  expect((await run(keys)).warnings).toContainEqual(expect.stringMatching(warning));
});

test('a crushed body ends the run as not converged, with what was reached', async () => {
  const result = await run(
    { supports: [...SYMMETRY, { on: 'xmax', x: -12 }], analysis: { transition: 'ramp' } },
    { fields: true },
  );
  expect(result.converged).toBe(false);
  expect(result.warnings[0]).toMatch(
    /^The run stopped after the time .*: element \d+ at .* turns inside out/,
  );
  expect(result.datasets[0].frames.length).toBeGreaterThan(1);
});

test.each([
  [/is a quad8/, { geometry: { ...STRIP, cell: 'quad8' } }],
  [/"axisymmetric" is not available/, { geometry: { ...STRIP, plane: 'axisymmetric' } }],
  [/"bbar" is not available/, { regions: { all: { material: 'one', element: 'bbar' } } }],
  [/needs density/, { material: { bonds: BONDS } }],
  [/cannot take/, { material: { density: 1, hyperelastic: { type: 'neoHooke', C10: 1, K: 10 } } }],
  [/cannot take/, { material: bonded(), analysis: { type: 'dynamic', increment: 1 } }],
  [/cannot be combined with the law bonds/, { material: { ...STEEL, bonds: BONDS } }],
  [/exactly one of E and stiffness/, { material: bonded({ stiffness: 1 }) }],
  [/falls to -0.1/, { material: bonded({ a20: 1, a22: 0.2 }) }],
  [/needs isotropic bonds/, { material: bonded({ a20: 1, flow: FLOW }) }],
  [/isotropic under plane stress/, { material: bonded({ a20: 1 }) }],
  [/would jump/, PULLED],
  [/starts from 0/, { supports: [{ on: 'xmax', x: 1, amplitude: [[0, 1]] }] }],
  [
    /jumps at the time 1/,
    {
      supports: [
        {
          on: 'xmax',
          x: 1,
          amplitude: [
            [1, 0],
            [1, 1],
          ],
        },
      ],
    },
  ],
  [
    /contradicts another support/,
    {
      supports: [
        { on: 'ymin', fixed: true },
        { on: 'xmax', x: 1 },
      ],
      analysis: { transition: 'ramp' },
    },
  ],
  [/temperature load is not supported/, { loads: [{ type: 'temperature', value: '300 K' }] }],
  [/leaves the plane/, { initialVelocity: [{ value: [0, 0, 1] }] }],
  [/set massScaling/, { analysis: { duration: 10 } }],
  [/either factor or increment/, { analysis: { massScaling: {} } }],
  [/\(10, 1\) lies outside/, { analysis: { probe: [10, 1] } }],
  [/lies outside/, { analysis: { probe: [1, 1, 5] } }],
  [/lies outside/, { analysis: { line: { from: [0, 5], to: [9, 5] } } }],
  [/leaves nothing between/, { geometry: { ...SKEWED, radius: 4 } }],
])('it refuses: %s', async (message, keys) => {
  await expect(run(keys)).rejects.toThrow(message);
});

test('the material test divides steps that would break bonds before they flow, and asks for time', async () => {
  const pulled = (leg) =>
    solveHere({
      materials: { one: bonded({ order: 4, flow: FLOW }) },
      analysis: {
        type: 'materialPoint',
        material: 'one',
        largeDeformation: true,
        path: [{ strain: { xx: 0.02 }, ...leg }],
      },
    });
  const result = await pulled({ steps: 1, duration: 1 });
  const flowStress = 200 + 400 * (0.003 + valueOf(result, 'plasticStrain')) ** 0.3;
  expect(1.02 * valueOf(result, 'stress')[0]).toBeCloseTo(flowStress, 2);
  await expect(pulled({})).rejects.toThrow(/flows in time/);
});

test('the mesh of a holed plate has no folded cell', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const counts = fc.tuple(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 2, max: 16 }));
  const property = fc.property(
    between(0.2, 5),
    between(0.05, 0.9),
    counts,
    between(0.5, 20),
    (height, share, divisions, grading) => {
      const mesh = holedPlateMesh({
        size: [1, height],
        radius: share * Math.min(1, height),
        divisions,
        grading,
      });
      return mesh.cellIds.every((_, cell) => cellQuality(mesh, cell) > 0);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('parts of different materials carry one force, and the weaker one cracks', async () => {
  const shapes = [
    { type: 'rectangle', name: 'arm', size: [4, 1] },
    { type: 'rectangle', name: 'joint', size: [1, 1], origin: [3, 0] },
  ];
  const pulled = (x) =>
    run({
      materials: { steel: { ...STEEL, nu: 1 / 3 }, glue: bonded() },
      geometry: { type: 'sketch', shapes, elementSize: 1, order: 'linear', plane: 'stress' },
      regions: { arm: { material: 'steel', thickness: 2 }, joint: { material: 'glue', thickness: 2 } },
      supports: [
        { on: { x: 0 }, x: 0 },
        { on: { x: 4 }, x },
      ],
      analysis: { transition: 'smooth', duration: '60 us' },
    });
  expect(valueOf(await pulled(4e-6), 'peakLoad')).toBeCloseTo(2 * 200e3 * 1e-6, 3);
  expect(valueOf(await pulled(0.06), 'firstCrackPlace')[0]).toBeGreaterThan(3);
});

test('a blow after a quiet start is no instability', async () => {
  const amplitude = [
    [0, 0],
    [1e-5, 1e-6],
    [1e-5, 1],
  ];
  const result = await run({
    material: bonded(),
    loads: [{ type: 'force', on: 'xmin', value: [10, 0], amplitude }],
  });
  expect(result.converged).toBe(true);
  expect(result.checks[0].passed).toBe(true);
});
