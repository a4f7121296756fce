import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../../app/installation.ts';
import { runAll } from '../../app/jobs/run-all.ts';
import { renameLinks } from '../../app/links/places.ts';
import { loadedDataset, planRecovery } from '../../app/links/recover.ts';
import { runChain } from '../../app/links/run-chain.ts';
import { loadModelFile } from '../../app/model/load.ts';
import { composeReport } from '../../app/reports/compose.ts';
import { reportOnRuns } from '../../app/reports/from-project.ts';
import { readReportSettings } from '../../app/reports/settings.ts';
import { Project } from '../../app/store/project.ts';
import { relativeDifference } from '../../solvers/linalg/small.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { runHere, solveHere } from '../support/in-process.ts';
import { SEEDED, scratchFolder, weft } from '../support/index.ts';
import { openWorkbench, writeModels } from '../support/studies.ts';

const example = (name) => parse(readFileSync(join(ROOT, 'examples', name), 'utf8'));
const cell = {
  ...example('linked/carbon-fibre-cell.yaml'),
  geometry: {
    type: 'microstructure',
    pattern: { type: 'fibres', arrangement: 'square', fraction: 0.528, diameter: '7 um' },
    resolution: 12,
  },
};
const from = (more = {}) => ({ from: { model: 'cell.yaml', axis1: 'z', ...more } });
const skin = { ...example('linked/quasi-isotropic-skin.yaml'), materials: { ply: from() } };
const panel = {
  ...example('plate-from-fibres.yaml'),
  laminates: { skin: { from: { model: 'skin.yaml' } } },
  study: undefined,
};
panel.geometry.divisions = [4, 2];

const load = (models) => loadModelFile(writeModels(scratchFolder(), models));

async function solve(models) {
  const steps = { recall() {}, keep() {}, solve: (input) => runHere(input, { fields: true }) };
  const { input, outcome } = await runChain(load(models), steps);
  if (outcome.status !== 'done') throw new Error(outcome.problem?.message ?? outcome.message);
  return { input, result: outcome.result };
}

/** The cell's result as a ply whose axis 1 is the cell's z, turned without the product's help. */
function asPly(result) {
  const order = [2, 0, 1, 5, 3, 4];
  const turned = (key, size) =>
    order.slice(0, size).map((i) => order.slice(0, size).map((j) => valueOf(result, key)[i][j]));
  return { stiffness: turned('stiffness', 6), alpha: turned('expansion', 3) };
}

test('the swept chain of the gallery equals its three steps done one by one', async () => {
  const swept = loadModelFile(join(ROOT, 'examples/plate-from-fibres.yaml'), [
    'study.inputs.0.count=2',
    'geometry.divisions=[4, 2]',
  ]);
  const { outcome } = await runAll(swept, { fields: false });
  const byHand = [];
  for (const fraction of [0.45, 0.65]) {
    const own = example('linked/carbon-fibre-cell.yaml');
    own.geometry.pattern.fraction = fraction;
    const materials = { ply: asPly(await solveHere(own)) };
    byHand.push(
      valueOf(
        await solveHere({ ...panel, materials, laminates: { skin: skin.laminate } }),
        'bucklingFactors',
      )[0],
    );
  }
  expect(relativeDifference([columnOf(outcome.result, 'cases', 'bucklingFactors.0')], [byHand])).toBeLessThan(
    1e-9,
  );
});

test('units are converted along a chain', async () => {
  const metres = { ...skin, units: 'SI' };
  const factor = async (models) => valueOf((await solve(models)).result, 'bucklingFactors')[0];
  const plain = await factor({ 'cell.yaml': cell, 'skin.yaml': skin, 'panel.yaml': panel });
  expect((await factor({ 'cell.yaml': cell, 'skin.yaml': metres, 'panel.yaml': panel })) / plain).toBeCloseTo(
    1,
    9,
  );
});

test('a curved beam takes a laminate from the top down', async () => {
  const layers = [{ material: 'ply', thickness: 2, layup: '[0/90_2]' }];
  const beam = {
    weft: 1,
    units: 'mm',
    axis: { type: 'straight', length: 400 },
    section: { breadth: 20, from: { model: 'skin.yaml' } },
    supports: [{ at: 0, type: 'clamped' }],
    loads: [{ type: 'force', at: 1, value: [-1, 0] }],
    analysis: { type: 'curvedBeam' },
  };
  const { model } = load({
    'cell.yaml': cell,
    'skin.yaml': { ...skin, laminate: { layers } },
    'beam.yaml': beam,
  });
  expect(model.data.section.layers).toEqual(
    [90, 90, 0].map((angle) => ({ material: 'section/ply', thickness: 2, angle })),
  );
});

test('a symmetry is reached by averaging, with a warning if that changes much', async () => {
  const user = (symmetry) =>
    solve({ 'cell.yaml': cell, 'skin.yaml': { ...skin, materials: { ply: from({ symmetry }) } } });
  const { stiffness: C } = (await user('transverse')).input.model.data.materials.ply;
  expect(C[1][1] - C[1][2]).toBeCloseTo(2 * C[3][3], 6);
  expect((await user('isotropic')).result.warnings).toEqual([
    expect.stringMatching(/isotropic changes it by/),
  ]);
});

describe('the recovered stress in the cell averages to that of the structure', () => {
  async function recover(models, place) {
    const { input, result } = await solve(models);
    const recovery = await planRecovery(input, loadedDataset(result), place, result.warnings);
    const { result: own } = await runHere(recovery.input, { fields: true });
    recovery.describe(own);
    return { structure: result, own, mean: valueOf(own, 'meanCellStress') };
  }

  test('in a turned ply of a cooled laminate', async () => {
    const { structure, own, mean } = await recover(
      { 'cell.yaml': cell, 'skin.yaml': skin },
      { ply: 2, face: 'top' },
    );
    const [s11, s22, s12] = ['11', '22', '12'].map(
      (label) => columnOf(structure, 'plies', `stress${label}`)[3],
    );
    expect(relativeDifference([mean], [[s22, 0, s11, 0, s12, 0]])).toBeLessThan(1e-5);
    const [matrix, fibre] = columnOf(own, 'phaseMeans', 'zz');
    expect(own.warnings).toEqual([]);
    // Cooling stretches the resin, which shrinks more.
    expect(matrix).toBeGreaterThan(3500 * 60e-6 * 100);
    expect(fibre).toBeLessThan(2 * s11);
  });

  test('in a plate before it buckles, on a meshed cell', async () => {
    const meshed = example('linked/carbon-fibre-cell.yaml');
    const { mean } = await recover(
      { 'cell.yaml': meshed, 'skin.yaml': skin, 'panel.yaml': panel },
      { at: [150, 60], ply: 1 },
    );
    const loaded = { ...skin, analysis: { type: 'laminate', forces: { xx: -1 } } };
    const { result } = await solve({ 'cell.yaml': meshed, 'skin.yaml': loaded });
    const [s11, s22] = ['11', '22'].map((label) => columnOf(result, 'plies', `stress${label}`)[0]);
    expect(relativeDifference([mean], [[s22, 0, s11, 0, 0, 0]])).toBeLessThan(1e-3);
  });

  const bar = {
    weft: 1,
    units: 'SI',
    materials: { ply: from() },
    geometry: { type: 'block', size: [0.04, 0.01, 0.01], divisions: [2, 1, 1], cell: 'hex20' },
    regions: { all: { material: 'ply', orientation: { euler: [30, 20, 10] } } },
    initialTemperature: '20 degC',
    supports: [{ on: { x: 0 }, x: 0, y: 0, z: 0 }],
    loads: [
      { type: 'pressure', on: { x: 0.04 }, value: '-30 MPa' },
      { type: 'temperature', value: '70 degC' },
    ],
    analysis: { type: 'static' },
  };

  test('in a heated solid with turned axes and other units', async () => {
    const { own, mean } = await recover({ 'cell.yaml': cell, 'bar.yaml': bar }, { at: [0.02, 0, 0] });
    expect(relativeDifference([mean], [valueOf(own, 'structureStress')])).toBeLessThan(1e-4);
    expect(Math.hypot(...mean)).toBeGreaterThan(10);
  });

  test('and a place outside the structure is refused', async () => {
    await expect(recover({ 'cell.yaml': cell, 'bar.yaml': bar }, { at: [20, 0, 0] })).rejects.toThrow(
      /outside the model/,
    );
  });
});

describe('a link is refused', () => {
  const using = (ply) => ({ ...skin, materials: { ply } });
  test.each([
    ['without its axis', { 'skin.yaml': using({ from: { model: 'cell.yaml' } }) }, /is missing/],
    ['to a file that is not there', { 'skin.yaml': using(from({ model: 'none.yaml' })) }, /no such file/],
    [
      'with the fault of the other model',
      { 'cell.yaml': { ...cell, regions: { matrix: 'epoxi' } }, 'skin.yaml': skin },
      /"cell.yaml":1: regions.matrix: .*Did you mean/,
    ],
    [
      'in a cycle',
      { 'cell.yaml': { ...cell, materials: { epoxy: from({ model: 'skin.yaml' }) } }, 'skin.yaml': skin },
      /cycle: "skin.yaml" needs "cell.yaml" needs "skin.yaml"/,
    ],
    [
      'beside a value that it finds too',
      { 'skin.yaml': using({ ...from(), density: '1 kg/m3' }) },
      /is also found by/,
    ],
    [
      'to a model that finds no material',
      { 'skin.yaml': skin, 'other.yaml': using(from({ model: 'skin.yaml' })) },
      /finds no effective material/,
    ],
    [
      'between named and unnamed units',
      { 'skin.yaml': { ...skin, units: 'consistent' } },
      /cannot be converted/,
    ],
    [
      'from a laminate to a cell',
      { 'panel.yaml': { ...panel, laminates: { skin: { from: { model: 'cell.yaml' } } } } },
      /no laminate analysis/,
    ],
    [
      'to a model that does not converge',
      { 'cell.yaml': { ...cell, analysis: { ...cell.analysis, maximumIterations: 1 } }, 'skin.yaml': skin },
      /"cell.yaml" did not converge/,
    ],
  ])('%s', async (_, models, message) => {
    await expect(solve({ 'cell.yaml': cell, ...models })).rejects.toThrow(message);
  });

  test('in a cycle through a symbolic link, and in a chain that doubles at each step', () => {
    const folder = scratchFolder();
    symlinkSync('.', join(folder, 'again'), 'junction');
    expect(() =>
      loadModelFile(writeModels(folder, { 'a.yaml': using(from({ model: 'again/a.yaml' })) })),
    ).toThrow(/cycle/);
    const doubling = Array.from({ length: 30 }, (_, i) => {
      const link = from({ model: i ? `${i - 1}.yaml` : 'cell.yaml' });
      return [`${i}.yaml`, { ...cell, materials: { epoxy: link, carbon: link } }];
    });
    expect(() => load({ 'cell.yaml': cell, ...Object.fromEntries(doubling) })).toThrow(
      /more than 100 models/,
    );
  });
});

test('any name can be written into a link, and nothing else changes', () => {
  const text =
    'materials:\n  a: { from: { model: old } } # kept\n  b:\n    from:\n      model: "old"\nmodel: old\n';
  fc.assert(
    fc.property(
      fc.oneof(fc.string({ minLength: 1, unit: 'grapheme' }), fc.stringMatching(/^[ \n,:#{}'"1e-]{1,6}$/)),
      (name) => {
        const renamed = renameLinks(text, new Map([['old', name]]));
        const link = { from: { model: name } };
        expect(parse(renamed)).toEqual({ materials: { a: link, b: link }, model: 'old' });
        expect(renamed).toContain('# kept');
      },
    ),
    SEEDED,
  );
});

test('in a project, a chain runs what is out of date, reuses the rest, and exports whole', async () => {
  const folder = scratchFolder();
  const path = writeModels(folder, { 'cell.yaml': cell, 'skin.yaml': skin, 'panel.yaml': panel });
  const { workbench, call, run } = await openWorkbench(join(folder, 'chain.weft'));
  await call('importFiles', { paths: [join(folder, 'cell.yaml'), path] });
  const items = () => workbench.state().project.items;
  const stale = () => items().map(({ runs }) => runs.map((own) => own.stale));
  const [first, second, third] = items().map(({ id }) => id);
  expect(items().map(({ sources }) => sources)).toEqual([[], [first], [second]]);
  async function edit(id, before, after) {
    const { text } = await call('readItem', { id });
    return call('saveText', { id, text: text.replace(before, after) });
  }
  const figures = async () => (await call('previewItem', { id: second })).result.quantities;
  expect(await figures()).toEqual([]);

  await run(third);
  expect(await figures()).not.toEqual([]);
  await edit(second, '0.25 mm', '0.3 mm');
  expect(stale()).toEqual([[false], [true], [true]]);
  const last = await run(third);
  expect(stale()).toEqual([[false], [true, false], [true, false]]);
  await edit(first, '3.5 GPa', '3 GPa');
  expect(stale()).toEqual([[true], [true, true], [true, true]]);
  await call('undo');
  expect(stale()).toEqual([[false], [true, false], [true, false]]);

  const [cycle] = await edit(
    first,
    '"E":"3.5 GPa","nu":0.35',
    `"from":{"model":"${panel.title}","axis1":"x"}`,
  );
  expect(cycle.message).toMatch(/makes a cycle/);
  await call('undo');
  await call('renameItem', { id: first, name: 'A: "cell", #1' });
  expect(await call('readItem', { id: third })).toMatchObject({ problems: [] });

  await call('exportModel', { id: third, path: join(folder, 'out', 'panel.yaml') });
  const { results } = JSON.parse(weft('run', join(folder, 'out', 'panel.yaml'), '--json').stdout);
  expect(results.bucklingFactors[0]).toBeCloseTo(valueOf(last.result, 'bucklingFactors')[0], 8);

  await workbench.close();
  using project = new Project(join(folder, 'chain.weft'), false);
  const { blocks } = await composeReport(
    await reportOnRuns(project, readReportSettings(`{ runs: [${last.id}], sections: [input] }`)),
  );
  const chapters = blocks.filter(({ level }) => level === 1).map(({ text }) => text);
  expect(chapters).toEqual(['Run 1: A: "cell", #1', `Run 4: ${skin.title}`, `Run 5: ${panel.title}`]);
});
