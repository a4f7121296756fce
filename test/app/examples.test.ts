// With WEFT_REPORTS set to a folder, each example runs once, and its whole report is written there in every format.
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { writeOutput } from '../../app/files.ts';
import { ROOT } from '../../app/installation.ts';
import { failure, performJob } from '../../app/jobs/perform.ts';
import { runModel } from '../../app/jobs/run-model.ts';
import { runChain, runLinks } from '../../app/links/run-chain.ts';
import { loadModelFile } from '../../app/model/load.ts';
import { FORMATS } from '../../app/reports/choices.ts';
import { composeReport } from '../../app/reports/compose.ts';
import { renderReport } from '../../app/reports/render.ts';
import { readReportSettings } from '../../app/reports/settings.ts';
import { picturedFrames } from '../../app/reports/source.ts';
import { performCase } from '../../app/studies/perform-case.ts';
import { recordOf } from '../../app/studies/pool.ts';
import { studyOutcome } from '../../app/studies/run-study.ts';
import { listExamples } from '../../app/workbench/examples.ts';
import { analyses } from '../../solvers/catalog.ts';
import { implausibleValues } from '../../solvers/model/plausible.ts';
import { runHere } from '../support/in-process.ts';
import { differences, inOtherUnits } from '../support/other-units.ts';

const folder = process.env.WEFT_REPORTS;
const WARNINGS = {
  'Cracking particles in aluminium': folder ? [/^The mesh holds 14.\d % of "particle"/] : [],
  'Debonding of a sphere in steel': folder ? [/one element reaches from unsoftened to broken/] : [],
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
  'alumina-polycrystal': [
    'geometry.count=6',
    'analysis.samples=2',
    'analysis.otherCounts=[2]',
    'analysis.meshDensity=1',
  ],
  'aggregate-in-mortar': ['geometry.elementSize=5', 'geometry.shapes.7.elementSize=1.5'],
  'aluminium-carbide-cooling': ['geometry.around=2', 'geometry.rings=2'],
  'bracket-modes': ['analysis.modes=2'],
  'carbon-ply-section': ['geometry.crop={ x: [0, 95], y: [0, 95] }'],
  'ceramic-liner': ['structure.elements=[2, 1, 2]', 'analysis.steps=3', 'analysis.frames=1'],
  'column-buckling': ['geometry.divisions=[1, 2, 12]'],
  'cooled-metal-composite': ['geometry.resolution=16'],
  'fibre-calibration': [
    'geometry.elementSize=3 um',
    'study.inputs=[{ path: materials.carbon.E1 }]',
    'study.targets=[{ output: youngsModuli.z, value: 138 GPa }]',
  ],
  'fibre-scatter': ['geometry.elementSize=5 um', 'analysis.monteCarlo.trials=40'],
  'graded-heat-shield': ['geometry.divisions=[4, 4]', 'analysis.increments=4'],
  'plate-from-fibres': [
    'geometry.divisions=[6, 3]',
    'study.inputs.0.count=2',
    'study.inputs.1={ model: carbon-fibre-cell.yaml, path: geometry.elementSize, values: [3 um] }',
  ],
  'plate-with-hole': ['analysis.steps.0.loads.0.value.0=150 MPa'],
  'pocketed-panel': ['geometry.elementSize=9', 'plate.cells=[3, 3]', 'analysis.divisions=8'],
  'pretensioned-beam': ['analysis.spacing=50', 'analysis.frames=8'],
  'quenched-bar': ['geometry.divisions=[4, 6]'],
  'random-fibre-ply': ['analysis.samples=3'],
  'sandwich-panel': ['geometry.elementSize=140', 'geometry.shapes.1.elementSize=60'],
  'short-fibre-scan': ['geometry.crop={ x: [0, 39], y: [0, 39], z: [0, 15] }'],
  'slit-tent-fabric': ['slit.length=8 mm', 'analysis.steps=4'],
  'struck-beam': ['geometry.divisions=[10, 1]'],
  'cracking-particles': [
    'geometry.pattern.count=1',
    'geometry.pattern.fraction=0.1',
    'analysis.cell.strain=0.0002',
    'analysis.steps=4',
  ],
  'debonding-sphere': ['geometry.divisions=4', 'analysis.cell.strain=0.03', 'analysis.steps=6'],
  'double-cantilever-beam': ['geometry.divisions=[18,1,2]', 'analysis.monitor.until=1', 'analysis.steps=4'],
};
/** The two systems round differently, which iterations carry up to their tolerance, and growing cracks further. */
const AGREEMENT = 1e-4;
const LOOSER = { 'pretensioned-beam': 0.02 };
/** What a smaller example rightly warns of. */
const TOO_COARSE = { 'pocketed-panel': [/mesh is too soft/, /Raise the divisions/, /fewer than 6 cells/] };
const WITHOUT_PICTURES = 'sections: [summary, input, method, tables, details, charts, convergence]';

const analysisOf = ({ type }) => analyses.find((analysis) => analysis.type === type);

const outcomeOf = (solving) => solving.then((result) => ({ status: 'done', result }), failure);

/** In this process, links and studies too, because each child would take a second to start. */
async function solve(given) {
  const steps = { recall() {}, keep() {}, solve: (input) => runHere(input, { fields: true }) };
  if (!given.model.study) return runChain(given, steps);
  const { input } = await runLinks(given, steps);
  const base = { text: input.document.text, files: input.files };
  async function evaluate(points) {
    const records = [];
    for (const point of points)
      records.push(recordOf(await outcomeOf(performCase({ base, point, threads: 1 }))));
    return records;
  }
  return { input, outcome: await studyOutcome(input, evaluate) };
}

test('every analysis has an example', () => {
  const shown = listExamples().map(({ path }) => loadModelFile(path).model.type);
  expect(analyses.map(({ type }) => type).filter((type) => !shown.includes(type))).toEqual([]);
});

test.each([
  [
    'plain-weave',
    'materials.epoxy.density=1200',
    /^materials.epoxy.density is 1200 t\/mm³, which is beyond any real/,
  ],
  ['plain-weave', 'analysis.load.stress.xx=100e6', /^analysis.load strains the cell by/],
  ['corner-column', 'analysis.length=7', /^The column is 7 mm long and 450 mm deep/],
  ['composite-beam-fire', 'analysis.length=4.5', /^The beam is 4.5 mm long and 390 mm deep/],
  ['composite-beam-fire', 'section.shapes.0.flange=1.27e-5', /^section has a part or a gap that is too thin/],
  ['concrete-beam-heating', 'analysis.elementSize=100', /^The elements are too large/],
  ['sandwich-panel', 'laminates.sandwich.layers.1.thickness=10 m', /^The plate is .* long and .* deep/],
  ['sandwich-panel', 'geometry.shapes.1.centre.1=-350', /^The hole "hole" cuts nothing/],
  ['sandwich-panel', 'geometry.elementSize=0.07', /^geometry.elementSize makes about/],
])('a slip in %s is pointed out: %s', async (name, slip, message) => {
  const here = (job) => outcomeOf(performJob(job));
  const given = loadModelFile(join(ROOT, 'examples', `${name}.yaml`), [...(SMALLER[name] ?? []), slip]);
  const { result, problem } = await runModel(given, { fields: false, threads: 1 }, here);
  expect(problem ? `${problem.path.join('.')} ${problem.message}` : result.warnings[0]).toMatch(message);
});

test.each(listExamples())('"$title" runs clean in SI and mm, and has a report', async ({ title, path }) => {
  const name = basename(path, '.yaml');
  const { input, outcome } = await solve(loadModelFile(path, folder ? [] : SMALLER[name]));
  const [{ document, model, files }, { result }] = [input, outcome];
  const warnings = [...(WARNINGS[title] ?? []), ...((!folder && TOO_COARSE[name]) || [])];
  expect(result).toMatchObject({
    converged: true,
    warnings: warnings.map((text) => expect.stringMatching(text)),
  });
  expect(implausibleValues(analysisOf(model), model.data, model.units)).toEqual([]);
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
  if (!folder) {
    const other = await solve(inOtherUnits(input));
    const [{ units }, { result: converted }] = [other.input.model, other.outcome];
    expect(converted).toMatchObject({ converged: true, warnings: { length: warnings.length } });
    expect(differences(result, model.units, converted, units, LOOSER[name] ?? AGREEMENT)).toEqual([]);
    return;
  }
  const contents = await renderReport(sourceOf('{}'), FORMATS);
  FORMATS.forEach((format, i) => writeOutput(join(folder, `${name}.${format}`), [contents[i]]));
});
