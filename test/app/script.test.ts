import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as weft from 'weft';
import { scratchFolder } from '../support/index.ts';
import { ply, writeModels } from '../support/studies.ts';

test('the package exports just what its types declare', () => {
  expect(Object.keys(weft)).toEqual(['WeftError', 'listRuns', 'loadModel', 'readResults', 'run']);
});

test('a script loads a model, changes it, runs it and reads it back from a project', async () => {
  const folder = scratchFolder();
  const project = join(folder, 'script.weft');
  const model = weft.loadModel(writeModels(folder, { 'ply.yaml': ply() }), {
    'materials.carbon.E1': '200 GPa',
  });
  expect(model).toEqual({ analysis: 'laminate', title: 'ply', units: 'mm' });
  const results = await weft.run(model, { project, out: folder });
  expect(results.results.strain[0]).toBeCloseTo(100 / (0.5 * 200_000), 14);
  expect(results.curves.stressProfile).toMatchObject({ x: 'Stress (MPa)', y: 'z (mm)' });
  expect(existsSync(join(folder, 'fields.vtu'))).toBe(true);
  expect(weft.listRuns(project)).toMatchObject([{ id: 1, model: 'ply', status: 'done', stale: false }]);
  expect(weft.readResults(project, 1).tables).toEqual(results.tables);
  await expect(weft.run(model, { signal: AbortSignal.abort() })).rejects.toMatchObject({ kind: 'cancelled' });
});

test('bad input is a WeftError that names the file and the field', () => {
  const path = writeModels(scratchFolder(), { 'ply.yaml': ply() });
  const load = () => weft.loadModel(path, { 'materials.carbon.E1': -1 });
  expect(load).toThrow(weft.WeftError);
  expect(load).toThrow(
    expect.objectContaining({
      kind: 'input',
      message: expect.stringMatching(/ply.yaml:1: materials.carbon.E1: -1/),
    }),
  );
});
