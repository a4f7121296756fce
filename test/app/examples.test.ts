// With WEFT_REPORTS set to a folder, each example's whole report is also written there in every format.
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { writeOutput } from '../../app/files.ts';
import { runAll } from '../../app/jobs/run-all.ts';
import { loadModelFile } from '../../app/model/load.ts';
import { FORMATS } from '../../app/reports/choices.ts';
import { composeReport } from '../../app/reports/compose.ts';
import { renderReport } from '../../app/reports/render.ts';
import { readReportSettings } from '../../app/reports/settings.ts';
import { picturedFrames } from '../../app/reports/source.ts';
import { listExamples } from '../../app/workbench/examples.ts';
import { runHere } from '../support/in-process.ts';

const folder = process.env.WEFT_REPORTS;
const WARNINGS = {
  'Coated silicon carbide fibre in copper, cooled and pulled': [/^The mean-field stresses differ/],
  'Cracking of a directional ceramic plate': [/^The result depends on the element size/],
  'Tearing of an aluminium plate': [/^The result depends on the element size/],
  'Glulam arch': [/^The load falls after the bifurcation/],
  'Whisker-reinforced aluminium': [/overstates the flow stress/],
};
/** What makes a long example short enough for every commit. With WEFT_REPORTS, all run as they are. */
const SMALLER = {
  'cord-belt': [
    'geometry.divisions=[4, 2, 1]',
    'fibres.0.spacing=12',
    'fibres.1.spacing=12',
    'loads.0.value=[2, 0, 0]',
    'analysis.increments.initial=0.5',
  ],
  'ceramic-plate-cracking': ['geometry.divisions=[8, 8, 1]'],
  'ductile-plate-cracking': ['geometry.divisions=[12, 10]'],
  'pretensioned-beam': ['analysis.spacing=34'],
  'alumina-polycrystal': [
    'geometry.count=6',
    'analysis.samples=2',
    'analysis.otherCounts=[2]',
    'analysis.meshDensity=1',
  ],
};
const WITHOUT_PICTURES = 'sections: [summary, input, method, tables, details, charts, convergence]';

test.each(listExamples())('the example "$title" runs clean, and has a report', async ({ title, path }) => {
  const given = loadModelFile(path, folder ? [] : SMALLER[basename(path, '.yaml')]);
  const { input, outcome } = given.model.study
    ? await runAll(given, { fields: true })
    : { input: given, outcome: await runHere(given, { fields: true }) };
  const [{ document, model, files }, { result }] = [input, outcome];
  expect(result).toMatchObject({
    converged: true,
    warnings: (WARNINGS[title] ?? []).map((text) => expect.stringMatching(text)),
  });
  // A study has no result unless its cases pass their checks.
  if (!model.study) expect(result.checks.map(({ passed }) => passed)).toContain(true);

  const record = { status: 'done', version: '0', started: '2026-01-01T00:00:00', seconds: 1, inputHash: '0' };
  const run = {
    ...record,
    name: title,
    units: model.units,
    input: document.text,
    files,
    result: picturedFrames(result),
  };
  const sourceOf = (settings) => ({
    settings: readReportSettings(settings),
    runs: [run],
    pictures: new Map(),
  });
  const { blocks } = await composeReport(sourceOf(WITHOUT_PICTURES));
  expect(blocks.find(({ type }) => type === 'table').title).toBe('Headline results');
  expect(JSON.stringify(blocks)).not.toMatch(/NaN|undefined|\[object/);
  if (!folder) return;
  const contents = await renderReport(sourceOf('{}'), FORMATS);
  FORMATS.forEach((format, i) =>
    writeOutput(join(folder, `${basename(path, 'yaml')}${format}`), [contents[i]]),
  );
});
