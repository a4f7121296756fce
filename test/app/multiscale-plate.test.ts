import { expect, test } from 'vitest';
import { relativeDifference } from '../../solvers/linalg/small.ts';
import { boundingBox } from '../../solvers/mesh/mesh.ts';
import { columnOf, probe, valueOf } from '../../solvers/verification.ts';
import { solveHere } from '../support/in-process.ts';

const RIBS = { type: 'rectangle', name: 'ribs', size: ['40 mm', '30 mm'] };
const WEB = { type: 'rectangle', name: 'web', size: ['20 mm', '15 mm'], origin: ['10 mm', '7.5 mm'] };
const GEOMETRY = { type: 'sketch', shapes: [RIBS, WEB], elementSize: '6 mm', thickness: '4 mm' };
const BLOCK = { type: 'block', size: [40, 30], divisions: [4, 4], cell: 'triangle6', thickness: 4 };

function solve({ analysis, plate, ...changes } = {}, options = {}) {
  const model = {
    materials: { metal: { E: '70 GPa', nu: 0.3 }, rubber: { E: '10 MPa', nu: 0.45 } },
    geometry: GEOMETRY,
    regions: { ribs: 'metal', web: 'rubber' },
    plate: { cells: [6, 8], pressure: '2 kPa', ...plate },
    analysis: { type: 'multiscalePlate', divisions: 12, ...analysis },
  };
  return solveHere({ ...model, ...changes }, options);
}
const withWeb = (web) => ({ geometry: { ...GEOMETRY, shapes: [RIBS, { ...WEB, ...web }] } });
const only = (result, label) => ({ datasets: result.datasets.filter((dataset) => dataset.label === label) });

test('the datasets agree under a varying pressure, and one cell is a piece of the whole', async () => {
  const pressure = [{ value: '4 kPa', x: 1 }];
  const analysis = { direct: true, zoom: [150, 100] };
  const result = await solve({ plate: { pressure }, analysis }, { fields: true });
  expect(result.datasets.map(({ label }) => label)).toEqual([
    'Homogenized',
    'Direct',
    'One cell',
    'Reconstructed',
  ]);
  expect(result.checks.filter(({ passed }) => !passed)).toEqual([]);
  const [, second, , fourth] = columnOf(result, 'errors', 'slope');
  expect(fourth).toBeLessThan(second / 10);

  const { low, high } = boundingBox(result.datasets[2].domain);
  expect([...low, ...high]).toEqual([120, 90, 0, 160, 120, 0]);
  const sag = (label) => probe(only(result, label), 'localDeflection', 0, [140, 105, 0]);
  expect(sag('One cell')).toBe(sag('Reconstructed'));
  expect(sag('One cell') / sag('Direct')).toBeCloseTo(1, 1);
});

test('a plate too large to reconstruct still shows one cell', async () => {
  const result = await solve(
    { plate: { cells: [3000, 4000] }, analysis: { zoom: [120_000, 0] } },
    { fields: true },
  );
  expect(result.datasets.map(({ label }) => label)).toEqual(['Homogenized', 'One cell']);
  expect(result.datasets[1].frames[0].label).toBe('Column 3000, row 1');
  expect(result.quantities.find(({ key }) => key === 'elementCount').note).toMatch(/left out/);
  expect(valueOf(result, 'largestDeflection') / valueOf(result, 'homogenizedDeflection')).toBeCloseTo(1, 4);
});

test('edges that follow a parabola bend a uniform plate evenly, with the top in tension', async () => {
  const plate = { pressure: 0, edgeDeflection: [{ value: 1, x: 2 }] };
  const model = { geometry: BLOCK, regions: { all: 'metal' }, plate, analysis: { direct: true } };
  const result = await solve(model, { fields: true });
  expect(result.warnings).toEqual([]);
  expect(columnOf(result, 'errors', 'moment')[3]).toBeLessThan(1e-8);
  const { fields } = result.datasets.at(-1).frames[0];
  const stress = ((70e3 / (1 - 0.3 ** 2)) * 2 * 2) / 240 ** 2;
  expect(fields.find(({ key }) => key === 'stress').components[0][100]).toBeCloseTo(stress, 5);
  const displacement = [0, 2].map((k) => probe(result, 'displacement', k, [120, 120, 0]));
  expect(displacement).toEqual([expect.closeTo(2 / 240, 6), expect.closeTo(-0.25, 6)]);
});

test('holes take no pressure, and each order comes closer to the direct moments', async () => {
  const analysis = { boundary: 'periodic', direct: true };
  const result = await solve({ regions: { ribs: 'metal', web: 'pore' }, analysis });
  expect(valueOf(result, 'largestDeflection') / valueOf(result, 'directDeflection')).toBeCloseTo(1, 1);
  const errors = columnOf(result, 'errors', 'moment');
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
});

test('a turned orthotropic cell whose opposite sides are meshed differently keeps its stiffness', async () => {
  const materials = { ply: { E1: 140e3, E2: 10e3, G12: 5e3, nu12: 0.3, nu23: 0.4 } };
  const ply = { material: 'ply', orientation: { euler: [30, 0, 0] } };
  const analysis = { boundary: 'periodic', direct: true };
  const { geometry } = withWeb({ size: [7, 11], origin: [0, 0] });
  const model = { materials, regions: { ribs: ply, web: ply }, plate: { cells: [2, 3] }, analysis };
  const result = await solve({ ...model, geometry });
  const finer = await solve({ ...model, geometry: { ...geometry, elementSize: 3 } });
  const block = await solve({ materials, geometry: BLOCK, regions: { all: ply } });
  const D = valueOf(block, 'bendingStiffness');
  expect(D[0][2]).toBeGreaterThan(0.3 * D[0][0]);
  expect(relativeDifference(valueOf(result, 'bendingStiffness'), D)).toBeLessThan(1e-9);
  // The direct simulation converges to the homogenized plate only if its cells are joined.
  const [coarse, fine] = [result, finer].map((run) => columnOf(run, 'errors', 'deflection')[3]);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.5);
  expect(result.checks.filter(({ passed }) => !passed)).toEqual([]);
});

test('leaving the range of the method is a warning', async () => {
  const geometry = { ...withWeb({ origin: [0, 5] }).geometry, thickness: 10 };
  const { warnings } = await solve({
    geometry,
    plate: { cells: [3, 3], pressure: 10 },
    analysis: { order: 2 },
  });
  const causes = [
    'touches',
    'not symmetric',
    'too stiff',
    'too soft',
    'only order 4',
    'fewer than',
    'thick beside',
  ];
  for (const cause of causes) expect(warnings.join(' ')).toContain(cause);
});

const ISLAND = { type: 'circle', name: 'ribs', radius: 3, centre: [20, 15] };
test.each([
  [{ analysis: { zoom: [241, 0] } }, /outside the plate/],
  [{ analysis: { direct: true }, plate: { cells: [500, 500] } }, /the limit is 1000000/],
  [{ plate: { cells: [10_000, 1] } }, /the limit is 1000000/],
  [{ plate: { pressure: 0 } }, /needs a pressure/],
  [{ geometry: { ...GEOMETRY, thickness: undefined } }, /"ribs" has none/],
  [{ geometry: { ...GEOMETRY, plane: 'stress' } }, /no meaning/],
  [{ ...withWeb({ origin: [0, 5] }), regions: { ribs: 'metal', web: 'pore' } }, /no cell of an array/],
  [
    { geometry: { ...GEOMETRY, shapes: [RIBS, WEB, ISLAND] }, regions: { ribs: 'metal', web: 'pore' } },
    /loose/,
  ],
])('bad input is refused: %#', async (changes, message) => {
  await expect(solve(changes)).rejects.toThrow(message);
});
