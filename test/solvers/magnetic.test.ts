import { expect, test } from 'vitest';
import { Workspace } from '../../solvers/parallel/workspace.ts';
import { valueOf } from '../../solvers/verification.ts';
import { twoPointFunction } from '../../solvers/voxel/two-point.ts';
import { solveModel } from '../support/decks.ts';
import { speckles } from '../support/index.ts';

const FIBRES = { type: 'fibres', arrangement: 'square', fraction: 0.3, diameter: '20 um' };
const SPHERES = { pattern: { ...FIBRES, type: 'spheres', arrangement: 'cubic' }, resolution: 10 };

function model(analysis = {}, geometry = { resolution: [60, 48] }, iron = 20) {
  return {
    weft: 1,
    units: 'SI',
    materials: { resin: { permeability: 1 }, iron: { permeability: iron } },
    geometry: { type: 'microstructure', pattern: FIBRES, ...geometry },
    regions: {
      matrix: 'resin',
      [geometry === SPHERES ? 'particle' : 'fibre']: { material: 'iron', orientation: { euler: [0, 0, 0] } },
    },
    analysis: { type: 'magnetic', ...analysis },
  };
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const OBLIQUE = { magneticField: ['3 kA/m', '1 kA/m'] };
const SKEWED = [
  [20, 6, 0],
  [6, 4, 0],
  [0, 0, 9],
];

test('the fields of both potentials average to the macro load', async () => {
  const SI = await solveModel(model(OBLIQUE, undefined, SKEWED));
  const flux = valueOf(SI, 'macroFluxDensity');
  expect(SI.datasets.at(-1).frames).toHaveLength(2);
  for (const { fields } of SI.datasets.at(-1).frames) {
    for (const k of [0, 1]) {
      expect(mean(fields[1].components[k]) / flux[k]).toBeCloseTo(1, 1);
      expect(mean(fields[2].components[k]) / [3000, 1000][k]).toBeCloseTo(1, 2);
    }
  }
});

test.each([[{ resolution: [60, 48] }], [{ elementSize: '4 um' }]])(
  'flux lines on %j carry the mean flux',
  async (geometry) => {
    const result = await solveModel(model({ ...OBLIQUE, fluxLines: 150 }, geometry));
    const { domain, frames } = result.datasets[0];
    const [values] = frames[0].fields[0].components;
    const total = [0, 0];
    const inside = { length: 0, flux: 0 };
    const [side] = valueOf(result, 'cellSize');
    values.forEach((value, cell) => {
      if (Number.isNaN(value)) return;
      const [a, b] = [0, 1].map((end) => 3 * domain.cellNodes[domain.cellStart[cell] + end]);
      const step = [0, 1].map((k) => domain.coordinates[b + k] - domain.coordinates[a + k]);
      const sign = Math.sign(3 * step[0] + step[1]);
      step.forEach((part, k) => (total[k] += sign * part));
      if (Math.hypot(domain.coordinates[a] - side / 2, domain.coordinates[a + 1] - side / 2) > 8e-6) return;
      inside.length += Math.hypot(...step);
      inside.flux += value * Math.hypot(...step);
    });
    expect(total[1] / total[0]).toBeCloseTo(1 / 3, 1);
    // The length of line per area is in proportion to the flux density.
    const crowding = inside.length / (Math.PI * 8e-6 ** 2) / (Math.hypot(...total) / side ** 2);
    const concentration = inside.flux / inside.length / Math.hypot(...valueOf(result, 'macroFluxDensity'));
    expect(concentration).toBeGreaterThan(1.3);
    expect(crowding / concentration).toBeCloseTo(1, 1);
  },
);

test('a Dirichlet boundary widens the bounds on pixels', async () => {
  const [periodic, fixed] = await Promise.all(
    [{}, { boundary: 'dirichlet' }].map((keys) => solveModel(model(keys))),
  );
  expect(valueOf(fixed, 'permeability')[0][0]).toBeGreaterThan(
    1.01 * valueOf(periodic, 'permeability')[0][0],
  );
  expect(valueOf(fixed, 'permeabilityVector')[0][0]).toBeLessThan(
    0.99 * valueOf(periodic, 'permeabilityVector')[0][0],
  );
});

test('a 3D cell gives what homogenization does', async () => {
  const cell = model({}, SPHERES);
  const own = await solveModel(cell);
  const other = await solveModel({ ...cell, analysis: { type: 'homogenize', properties: ['permeability'] } });
  expect(valueOf(own, 'permeability')[2][2]).toBeCloseTo(valueOf(other, 'permeability')[2][2], 4);
});

test('an ensemble is the mean of its seeds', async () => {
  const pattern = { type: 'fibres', fraction: 0.3, diameter: 1, count: 4 };
  const meanOf = async (seed, analysis = {}) =>
    valueOf(await solveModel(model(analysis, { pattern, resolution: 24, seed })), 'permeabilityMean');
  expect(await meanOf(3, { samples: 2 })).toBeCloseTo(((await meanOf(3)) + (await meanOf(4))) / 2, 12);
});

test('an iteration limit is reported as no convergence', async () => {
  const { converged, warnings } = await solveModel(model({ maximumIterations: 2 }));
  expect(converged).toBe(false);
  expect(warnings.join()).toContain('did not converge');
});

test.each([
  [model({ potential: 'vector' }, SPHERES), 'not supported in 3D'],
  [
    model({}, undefined, [
      [5, 0, 1],
      [0, 5, 0],
      [1, 0, 5],
    ]),
    'z is no principal axis',
  ],
  [model({}, undefined, 0), 'has no inverse'],
  [model({ samples: 3 }), 'random pattern'],
  [model({ matrix: 'fiber' }), 'Did you mean "fibre"'],
  [model({ magneticField: [1, 0, 0] }), 'the cell is 2D'],
  [model({ potential: 'scalar', fluxLines: 5 }), 'contours of the vector potential'],
])('refusal %# names its cause', async (refused, cause) => {
  await expect((async () => solveModel(refused))()).rejects.toThrow(cause);
});

test('the two-point function agrees with counting', () => {
  using workspace = new Workspace(1);
  const size = [7, 6, 5];
  const inside = speckles(7 * 6 * 5, 2);
  const { distances, probabilities } = twoPointFunction(workspace, { size, spacing: [1, 3, 4] }, inside);
  const shifted = (by) => mean([...inside].map((value, i) => value * inside[i - (i % 7) + ((i + by) % 7)]));
  expect(distances.slice(0, 3)).toEqual([0, 1, 2]);
  for (const by of [0, 1, 2]) expect(probabilities[by]).toBeCloseTo(shifted(by), 6);
});
