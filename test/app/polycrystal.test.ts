import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCsv } from '../../app/formats/csv.ts';
import { performJob } from '../../app/jobs/perform.ts';
import { loadModelText } from '../../app/model/load.ts';
import { readEulerTable } from '../../solvers/analyses/polycrystal/euler-table.ts';
import { eulerAnglesOf } from '../../solvers/analyses/polycrystal/grain-fields.ts';
import { grainAxes } from '../../solvers/analyses/polycrystal/textures.ts';
import { ALUMINA, COPPER, materialOf, modelOf } from '../../solvers/analyses/polycrystal/verify-models.ts';
import { meshSurfaces } from '../../solvers/boundary/surfaces.ts';
import { InputError } from '../../solvers/errors.ts';
import { blockOf, factorise, product } from '../../solvers/linalg/blocks.ts';
import { apply, dotProduct, norm, relativeDifference, scale, tabulate } from '../../solvers/linalg/small.ts';
import { materialAxes } from '../../solvers/materials/orientation.ts';
import { rotate } from '../../solvers/materials/voigt.ts';
import { laguerreSites, paintGrains, voronoiSites } from '../../solvers/microstructure/grains.ts';
import { laguerreCells } from '../../solvers/microstructure/laguerre.ts';
import { Workspace } from '../../solvers/parallel/workspace.ts';
import { seededRandom } from '../../solvers/random.ts';
import { valueOf } from '../../solvers/verification.ts';
import { runHere, solveHere } from '../support/in-process.ts';
import { SEEDED, mutations } from '../support/index.ts';

const CRYSTAL = materialOf(ALUMINA);
const CONDUCTOR = { conductivity: [30, 10, 3] };
const fieldOf = (result, key) => result.datasets[0].frames[0].fields.find((field) => field.key === key);

test('a block that needs pivoting is solved', () => {
  using workspace = new Workspace(1);
  const random = seededRandom(1);
  const A = tabulate(37, 37, (i, j) => (i === j ? 0 : random() - 0.5));
  const x = blockOf(workspace, tabulate(37, 5, random));
  const sides = product(workspace, blockOf(workspace, A), x);
  factorise(workspace, blockOf(workspace, A), 37)(sides);
  expect(norm(sides.values.map((value, i) => value - x.values[i]))).toBeLessThan(1e-10);
});

test.each([1, 2, 3, 14])(
  '%i grains fill their box, have closed meshes, and are those of the voxels',
  (count) => {
    const box = [1, 1.4, 0.7].map((edge) => edge * Math.cbrt(count));
    for (const sites of [
      voronoiSites(count, box, seededRandom(count)),
      laguerreSites(count, box, 0.8, seededRandom(count)),
    ]) {
      const cells = laguerreCells(sites, box);
      expect(cells.reduce((sum, { volume }) => sum + volume, 0)).toBeCloseTo(0.98 * count, 9);
      const painted = paintGrains(sites, box, { size: [24, 24, 24], spacing: box.map((edge) => edge / 24) });
      meshSurfaces(cells, box, 0.6).forEach(({ positions, normals, areas, volume }, g) => {
        const enclosed = positions.reduce((sum, x, i) => sum + (areas[i] * dotProduct(x, normals[i])) / 3, 0);
        expect(enclosed).toBeCloseTo(volume, 8);
        const share = painted.filter((own) => own === g).length / painted.length;
        expect(Math.abs(share - volume / (0.98 * count))).toBeLessThan(0.01);
      });
    }
  },
);

describe('orientations', () => {
  const CLEAN = 'phi1,Phi,phi2\n10.5,20,30\n200,90.25,0\n';
  const ANGLES = [
    [10.5, 20, 30],
    [200, 90.25, 0],
  ];
  const read = (content, angles) =>
    readEulerTable({ file: 'a.csv', angles }, (_, required) => readCsv(Buffer.from(content), required));

  test.each([
    ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['UTF-16 and tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    ['semicolons and decimal commas', CLEAN.replace('.25', '.250').replaceAll(',', ';').replaceAll('.', ',')],
    ['a title and blank rows', `EBSD map 3\n\n${CLEAN.replaceAll('\n', '\n\n')}`],
    ['Greek headings with units', CLEAN.replace('phi1,Phi,phi2', 'φ1 (°),Φ [deg],φ2 (degrees)')],
    ['other columns first', 'Grain,PHI2,phi,Phi1\n1,30,20,10.5\n2,0,90.25,200\n'],
  ])('a table with %s reads as the clean one', (_, content) => {
    expect(read(content)).toEqual({ angles: ANGLES, warnings: [] });
  });

  test.each([
    ['phi1,Phi,phi2\n1,2,3\n', undefined, /could be degrees or radians/],
    ['phi1 (rad),Phi,phi2\n1,2,3\n', 'degrees', /do not agree/],
    [CLEAN, 'radians', /200 cannot be in radians/],
    [CLEAN.replace('Phi', 'Phi (mm)'), undefined, /"mm" is not a unit of angles/],
    [CLEAN.replace('90.25', ''), undefined, /row 3: "Phi" is empty/],
    [CLEAN.replace('200', '2000'), undefined, /row 3: 2000 is more than two turns/],
    ['phi1,Phi,phi2,weight\n100,2,3,-1\n', undefined, /row 2: the weight -1/],
    ['phi1,Phi,phi2\n', undefined, /no rows/],
    ['a,b,c\n1,2,3\n', undefined, /no header row with "phi1"/],
  ])('a faulty or ambiguous table is refused', (content, angles, message) => {
    expect(() => read(content, angles)).toThrow(message);
  });

  test('a column that is not used is named, and a damaged table is read or refused', () => {
    expect(read('phi1,Phi,phi2,area\n100,2,3,4\n').warnings).toEqual([expect.stringContaining('"area"')]);
    for (const bytes of mutations(Buffer.from(CLEAN), 60)) {
      try {
        expect(read(bytes).angles.flat().every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
  });

  test('any angles in radians give the rotation whose angles come back', () => {
    const angle = (most) => fc.integer({ min: 1, max: most }).map((value) => value / 1000);
    const property = fc.property(angle(6283), angle(3141), angle(6283), (...radians) => {
      const [euler] = read(`phi1,Phi,phi2\n${radians}`, 'radians').angles;
      eulerAnglesOf(materialAxes({ euler })).forEach((found, k) =>
        expect((found * Math.PI) / 180).toBeCloseTo(radians[k], 8),
      );
    });
    fc.assert(property, { ...SEEDED, numRuns: 40 });
  });

  test('rows are taken by their weights, and a fibre has its spread', () => {
    const table = { angles: [...ANGLES, [1, 2, 3]], weights: [3, 1, 0] };
    const firsts = grainAxes({ type: 'table' }, table, 40, seededRandom(1)).map((R) =>
      Math.round(eulerAnglesOf(R)[1]),
    );
    expect(firsts.toSorted()).toEqual([...Array(30).fill(20), ...Array(10).fill(90)]);
    const fibre = { type: 'fibre', crystalAxis: [1, 2, 2], direction: [3, 0, 4], spread: 10 };
    const tilts = grainAxes(fibre, undefined, 400, seededRandom(1)).map((R) =>
      Math.acos(dotProduct(apply(R, fibre.crystalAxis), fibre.direction) / 15),
    );
    expect((norm(tilts) / 20 / Math.PI) * 180).toBeCloseTo(10, 0);
  });

  test('a file turns the grains, and colours them', async () => {
    const orientations = { type: 'table', file: 'a.csv' };
    const text = JSON.stringify(modelOf(CONDUCTOR, { count: 1, orientations }));
    const files = new Map([['a.csv', Buffer.from('phi1,Phi,phi2\n30,90,90\n')]]);
    const { result } = await runHere(loadModelText(text, files), { fields: true });
    const turned = rotate(
      tabulate(3, 3, (i, j) => (i === j ? CONDUCTOR.conductivity[i] : 0)),
      materialAxes({ euler: [30, 90, 90] }),
    );
    expect(relativeDifference(valueOf(result, 'conductivity'), turned)).toBeLessThan(1e-4);
    expect(fieldOf(result, 'orientation').colours.each).toEqual(['rgb(0, 255, 0)']);
  });
});

test('identical grains have the macro stress and flux on their boundaries', async () => {
  const load = { stress: { xx: 50, yy: 50, zz: 50 }, temperatureChange: 100, temperatureGradient: [0, 0, 2] };
  const model = modelOf(CRYSTAL, { count: 1, size: 3, orientations: { type: 'identical' } }, { load });
  const result = await solveHere(model, { fields: true });
  const range = (key) => [Math.min, Math.max].map((pick) => pick(...fieldOf(result, key).components[0]));
  const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
  expect(range('normalTraction')).toEqual(near([50, 50], 0));
  expect(range('normalHeatFlux')).toEqual(near([-50, 50], 1));
  expect(range('temperatureDifference')).toEqual(near([-3, 3], 4));
  expect(range('displacement')[1]).toBeCloseTo(1.5 * valueOf(result, 'macroStrain')[0], 6);
});

test('units and threads change nothing', async () => {
  const load = { temperatureChange: -100, temperatureGradient: ['1 K/mm', 0, 0], surface: 'free' };
  const model = (crystal) =>
    modelOf(crystal, { count: 3, size: '20 um', sizeSpread: 0.2 }, { meshDensity: 1, load });
  const mm = await solveHere(model(CRYSTAL));
  const inPascals = { ...CRYSTAL, stiffness: scale(CRYSTAL.stiffness, 1e6) };
  const SI = await solveHere({ ...model(inPascals), units: 'SI' }, { threads: 2 });
  const factors = { stiffness: 1e6, expansion: 1, conductivity: 1, normalTraction: 1e6, normalHeatFlux: 1e3 };
  for (const [key, factor] of Object.entries(factors))
    expect(
      relativeDifference([valueOf(SI, key).flat()], scale([valueOf(mm, key).flat()], factor)),
    ).toBeLessThan(1e-5);
});

test('the voxel route is the homogenization of the same grains', async () => {
  const own = await solveHere(
    modelOf(CONDUCTOR, { count: 8, seed: 4 }, { route: 'voxels', voxelDensity: 8 }),
  );
  const pattern = { type: 'grains', count: 8, size: [1, 1, 1] };
  const other = await solveHere({
    materials: { crystal: CONDUCTOR },
    geometry: { type: 'microstructure', pattern, seed: 4, resolution: 16 },
    regions: { grain: 'crystal' },
    analysis: { type: 'homogenize', properties: ['conductivity'] },
  });
  expect(relativeDifference(valueOf(own, 'conductivity'), valueOf(other, 'conductivity'))).toBeLessThan(1e-5);
  expect(own.quantities[0].label).toMatch(/by voxels/);
});

test('an ensemble gives live points and checkpoints, and says if it did not converge', async () => {
  const model = modelOf(CONDUCTOR, { count: 3 }, { samples: 2, otherCounts: [2], maximumIterations: 2 });
  const { type, units, data } = loadModelText(JSON.stringify(model), new Map()).model;
  const [points, checkpoints] = [[], []];
  const result = await performJob(
    { kind: 'run', type, units, model: data, files: new Map(), threads: 1, fields: false, checkpoints: true },
    {
      progress: ({ point }) => point && points.push(point.series),
      checkpoint: (own) => checkpoints.push(own),
    },
  );
  expect(points).toEqual(['3 grains', '3 grains', '2 grains', '2 grains']);
  expect(checkpoints).not.toHaveLength(0);
  expect(result.converged).toBe(false);
  expect(result.warnings.join()).toMatch(/did not converge/);
  expect(result.curves.find(({ key }) => key === 'meanConductivityByCount').series[1].x).toEqual([2, 3]);
});

test.each([
  [CRYSTAL, { phases: [{ material: 'cristal' }] }, {}, /Did you mean "crystal"/],
  [CRYSTAL, { phases: [{ material: 'crystal', fraction: 0.5 }] }, {}, /sum to 0.5/],
  [CRYSTAL, { size: [1, 1, 100] }, {}, /ratio 100; the limit is 50/],
  [CRYSTAL, { orientations: { type: 'fibre', direction: [0, 0, 0] } }, {}, /no direction/],
  [{ E: 1, nu: 0.3, yieldStress: 1 }, {}, {}, /stay elastic/],
  [{ conductivity: 0 }, {}, {}, /every grain must conduct/],
  [COPPER, {}, { properties: ['expansion'] }, /needs alpha/],
  [COPPER, {}, { load: { temperatureChange: 1 } }, /no effect unless "expansion"/],
  [CRYSTAL, {}, { load: { surface: 'free', stress: { xx: 1 } } }, /free surface/],
  [CRYSTAL, {}, { route: 'voxels', thermalBoundary: 'prescribed' }, /voxels are periodic/],
  [CRYSTAL, {}, { otherCounts: [4] }, /4 grains are solved already/],
  [CRYSTAL, { count: 2000 }, { meshDensity: 5 }, /GB of memory or more/],
])('bad input is refused', async (crystal, geometry, analysis, message) => {
  await expect(solveHere(modelOf(crystal, { count: 4, ...geometry }, analysis))).rejects.toThrow(message);
});
