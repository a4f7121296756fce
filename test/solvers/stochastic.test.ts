import { expect, test } from 'vitest';
import { relativeDifference, weightedSum } from '../../solvers/linalg/small.ts';
import { engineeringConstants } from '../../solvers/materials/elasticity.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveModel } from '../support/decks.ts';
import { speckles } from '../support/index.ts';

const SKETCH = {
  geometry: {
    type: 'sketch',
    order: 'linear',
    elementSize: '0.3 mm',
    shapes: [
      { type: 'rectangle', name: 'matrix', size: ['1 mm', '1 mm'] },
      { type: 'rectangle', name: 'strip', origin: ['0.1 mm', '0.1 mm'], size: ['0.7 mm', '0.3 mm'] },
      { type: 'rectangle', name: 'block', origin: ['0.3 mm', '0.5 mm'], size: ['0.3 mm', '0.4 mm'] },
    ],
  },
  regions: {
    matrix: 'resin',
    strip: { material: 'ply', orientation: { euler: [20, 50, 70] } },
    block: 'glass',
  },
};
const VOXELS = {
  geometry: {
    type: 'image',
    file: 'cell.raw',
    raw: { size: [4, 3, 3] },
    spacing: ['1 mm', '2 mm', '1.5 mm'],
  },
  regions: { 0: 'resin', 1: 'ply', 2: 'glass', 3: 'pore' },
};
const FILES = { 'cell.raw': speckles(36, 3).with(17, 3) };
const NAMES = ['resin', 'ply', 'glass'];

function solve(cell, analysis, [a, b, c] = [1, 1, 1]) {
  const GPa = (value) => `${value} GPa`;
  const materials = {
    resin: { E: GPa(4 * a), nu: 0.34 },
    ply: { E1: GPa(140 * b), E2: GPa(10 * b), G12: GPa(5 * b), nu12: 0.3, nu23: 0.4 },
    glass: { E: GPa(84 * c), nu: 0.22 },
  };
  return solveModel({ weft: 1, units: 'mm', materials, ...cell, analysis }, FILES);
}

const scattering = (variations, rest = {}) => ({
  type: 'stochasticHomogenize',
  scatter: variations.map((variation, r) => ({ material: NAMES[r], variation })),
  ...rest,
});

// With full correlation there is one random number, along which central differences give both moments.
test.each([
  ['all phases, under traction', SKETCH, [0.1, 0.05, -0.08], { boundary: 'traction' }],
  ['two phases of three, in voxels with a pore', VOXELS, [0.1, -0.05], {}],
])('moments agree with differences for %s', async (_name, cell, slopes, boundary) => {
  const correlations = slopes.flatMap((a, r) =>
    slopes.slice(0, r).map((b, s) => ({ materials: [NAMES[r], NAMES[s]], coefficient: Math.sign(a * b) })),
  );
  const result = await solve(cell, scattering(slopes.map(Math.abs), { correlations, ...boundary }));
  const h = 0.02;
  const runs = [];
  for (const z of [-h, 0, h]) {
    const factors = NAMES.map((_, r) => 1 + z * (slopes[r] ?? 0));
    runs.push(
      valueOf(await solve(cell, { type: 'homogenize', tolerance: 1e-13, ...boundary }, factors), 'stiffness'),
    );
  }
  const meanOf = (values) => weightedSum(values, [0.5 / h ** 2, 1 - 1 / h ** 2, 0.5 / h ** 2]);
  const deviationOf = (values) => weightedSum(values, [-0.5 / h, 0, 0.5 / h]).map((row) => row.map(Math.abs));
  expect(relativeDifference(valueOf(result, 'stiffness'), runs[1])).toBeLessThan(1e-10);
  expect(relativeDifference(valueOf(result, 'stiffnessMean'), meanOf(runs))).toBeLessThan(1e-7);
  expect(relativeDifference(valueOf(result, 'stiffnessDeviation'), deviationOf(runs))).toBeLessThan(1e-5);

  const constants = runs.map(engineeringConstants);
  const tables = {
    moduli: constants.map(({ E, G }) => [[...E, ...G]]),
    poissonRatios: constants.map(({ nu }) => [nu]),
  };
  for (const [table, values] of Object.entries(tables)) {
    expect(relativeDifference([columnOf(result, table, 'mean')], meanOf(values))).toBeLessThan(1e-7);
    expect(relativeDifference([columnOf(result, table, 'deviation')], deviationOf(values))).toBeLessThan(
      1e-5,
    );
  }
});

test('one material passes its scatter on, to the stresses too', async () => {
  const regions = { matrix: 'resin', strip: 'resin', block: 'resin' };
  const result = await solve(
    { ...SKETCH, regions },
    scattering([0.2], { boundary: 'traction', monteCarlo: { trials: 20 } }),
  );
  expect(relativeDifference([valueOf(result, 'moduliVariation')], [Array(6).fill(0.2)])).toBeLessThan(1e-10);
  const trialVariations = valueOf(result, 'monteCarloVariation');
  expect(trialVariations[0][1]).toBeCloseTo(trialVariations[5][5], 10);
  const mises = result.datasets[0].frames[0].fields.find(({ key }) => key === 'stressDeviationMises');
  expect(mises.components[0][0]).toBeCloseTo((0.2 * 4000 * 1e-3) / 1.34, 5);
  expect(result.warnings).toEqual([expect.stringMatching(/"resin" is above 0.15/)]);
});

test('trials follow the seed', async () => {
  const analysis = (seed) => scattering([0.1, 0.05], { monteCarlo: { trials: 30, seed } });
  const results = [await solve(VOXELS, analysis(1)), await solve(VOXELS, analysis(2))];
  const [first, other] = results.map((result) => valueOf(result, 'monteCarloMean'));
  expect(relativeDifference(other, first)).toBeGreaterThan(1e-4);
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
});

const pair = (a, b, coefficient) => ({ materials: [a, b], coefficient });

test.each([
  [{ scatter: [{ material: 'glas', variation: 0.1 }] }, /Did you mean "glass"/],
  [{ scatter: [{ material: 'pore', variation: 0.1 }] }, /no modulus/],
  [{ scatter: [{ material: 'glass', variation: 10 }] }, /at most 0.33/],
  [{ correlations: [pair('resin', 'ply', 0.5), pair('ply', 'resin', 0.2)] }, /already have a correlation/],
  [{ correlations: [pair('resin', 'ply', 0.9), pair('ply', 'glass', 0.9)] }, /negative variance/],
])('%j is refused', async (keys, message) => {
  await expect(solve(VOXELS, scattering([0.1, 0.1, 0.1], keys))).rejects.toThrow(message);
});

test('a cell that pores cut is refused', async () => {
  const layers = ['a', 'b', 'a'].map((name) => ({ name, thickness: 1 }));
  const geometry = { type: 'microstructure', pattern: { type: 'layers', layers }, resolution: [3, 3] };
  await expect(solve({ geometry, regions: { a: 'resin', b: 'pore' } }, scattering([0.1]))).rejects.toThrow(
    /cut through by pores/,
  );
});
