import { expect, test } from 'vitest';
import { performJob } from '../../app/jobs/perform.ts';
import { previewJob } from '../../app/jobs/preview-job.ts';
import { loadModelText } from '../../app/model/load.ts';
import { beamSection } from '../../solvers/analyses/frame/beam-section.ts';
import { FrameSystem } from '../../solvers/analyses/frame/system.ts';
import * as bar from '../../solvers/analyses/frame/verify-models.ts';
import { resolveFrame } from '../../solvers/frames/frame.ts';
import { subdivide } from '../../solvers/frames/subdivision.ts';
import { norm } from '../../solvers/linalg/small.ts';
import { Workspace } from '../../solvers/parallel/workspace.ts';
import { seededRandom } from '../../solvers/random.ts';
import { lawsOf } from '../../solvers/sections/materials.ts';
import { added } from '../../solvers/stepping/newton.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveModel } from '../support/decks.ts';

const { frameModel, span, atTip, uniform, CANTILEVER, CLAMP, SIMPLE, ELASTIC, PLASTIC, LENGTH, EI } = bar;
const load = (model) => loadModelText(JSON.stringify(model), new Map());
const TEE = { shapes: [{ type: 'T', width: 30, height: 40, web: 6, flange: 8, material: 'steel' }] };
const WORKING = { theory: 'firstOrder', until: { loadFactor: 1 } };

test.each([
  [{}],
  [{ theory: 'firstOrder' }],
  [{ history: false, quadrature: 'gauss', curvatureNodes: 3, quadraturePoints: 4 }],
])('the condensed tangent inverts finite differences with %j', (analysis) => {
  const frame = {
    ...span({ A: CLAMP, B: ['x'] }, [{ ...uniform(-30), endValue: [20, 5] }], 300, {
      bow: 4,
      releases: ['end'],
    }),
    nodes: { A: [0, 0], B: [240, 180] },
    sections: { bar: TEE },
  };
  const model = load(frameModel({ ...PLASTIC, tangentModulus: 2e4, G: 3000 }, frame, analysis)).model.data;
  const resolved = resolveFrame(model, ['bar']);
  const beam = beamSection('bar', model, lawsOf(model.materials, 'mm'));
  using workspace = new Workspace(1);
  const system = new FrameSystem(workspace, resolved, subdivide(resolved, 2), [beam], model.analysis);
  system.levelAt = (t) => [0, t];
  const random = seededRandom(2);
  const [x, direction] = [0.04, 1].map((size) =>
    new Float64Array(system.size).map(() => size * (random() - 0.5)),
  );
  const h = 1e-8;
  const [ahead, behind] = [h, -h].map((step) => system.residual(added(x, step, direction), 1).values);
  system.linearise(x, 1);
  const [found] = system.solve([added(ahead, -1, behind).map((value) => value / (2 * h))]);
  expect(norm(added(found, -1, direction)) / norm(direction)).toBeLessThan(1e-5);
});

test('a released end makes a propped cantilever, with the textbook signs', async () => {
  const beam = span({ A: CLAMP, B: CLAMP }, [uniform(-1)], 2000, { releases: ['end'] });
  const result = await solveModel(frameModel(ELASTIC, beam, WORKING));
  const rounded = (table, key) => columnOf(result, table, key).map((value) => Math.round(value * 1e3) / 1e3);
  expect(rounded('memberForces', 'place')).toEqual([0, 1250, 2000]);
  expect(rounded('memberForces', 'bendingMoment')).toEqual([-500000, 281250, 0]);
  expect(rounded('memberForces', 'shearForce')).toEqual([1250, 0, -750]);
  expect(rounded('reactions', 'y')).toEqual([1250, 750]);
  expect(rounded('reactions', 'moment')).toEqual([500000, 0]);
  const { domain, frames } = result.datasets.find(({ label }) => label === 'Bending moment diagram');
  const [moments] = frames[0].fields[0].components;
  expect(moments.every((moment, i) => !(moment * domain.coordinates[3 * i + 1] > 0))).toBe(true);
});

test('a constant axial load magnifies the deflection', async () => {
  const k = 1.2 / 1e5;
  const loads = [{ ...atTip(-(k ** 2) * EI, 0), constant: true }, atTip(0, 1e-5)];
  const analysis = { until: { loadFactor: 1 }, monitor: bar.TIP };
  const result = await solveModel(frameModel(ELASTIC, span(CANTILEVER, loads, 1e5), analysis));
  expect(valueOf(result, 'peakMotion') / ((1e-5 * (Math.tan(1.2) - 1.2)) / (k ** 3 * EI))).toBeCloseTo(1, 4);
});

test('a straight tendon cambers a beam and leaves no moment', async () => {
  const tendons = [{ type: 'points', points: [[0, -10]], area: 1e-3, prestress: 1e6, material: 'steel' }];
  const model = frameModel(ELASTIC, span(SIMPLE, [uniform(-1e-9)]), WORKING);
  const result = await solveModel({ ...model, sections: { bar: { ...model.sections.bar, tendons } } });
  expect(valueOf(result, 'peakMotion') / ((1000 * 10 * LENGTH ** 2) / (8 * EI))).toBeCloseTo(1, 4);
  expect(Math.max(...columnOf(result, 'memberForces', 'bendingMoment'))).toBeLessThan(1e-2);
});

test('a bowed column collapses at its limit point', async () => {
  const model = {
    ...frameModel(
      { type: 'elastoplastic', E: '200 GPa', yieldStress: '200 MPa' },
      span(SIMPLE, [atTip('-80 kN', 0)], '1 m', { bow: '2 mm' }),
      { elements: 2 },
    ),
    sections: {
      bar: { shapes: [{ type: 'rectangle', width: '10 mm', height: '40 mm', material: 'steel' }] },
    },
  };
  const result = await solveModel(model);
  expect(valueOf(result, 'criticalLoadFactor')).toBe(valueOf(result, 'peakLoadFactor'));
  expect(valueOf(result, 'finalLoadFactor')).toBeLessThan(0.8 * valueOf(result, 'peakLoadFactor'));
});

test.each([0.09, 0.11])(
  'first-order theory warns above a tenth of the buckling load, at %d',
  async (share) => {
    const column = span(SIMPLE, [atTip((-share * Math.PI ** 2 * EI) / LENGTH ** 2, 0)]);
    const { warnings } = await solveModel(frameModel(ELASTIC, column, WORKING));
    expect(warnings.join().includes('may be unsafe')).toBe(share > 0.1);
  },
);

test('a path that is cut short does not converge', async () => {
  const { converged, warnings } = await solveModel(
    frameModel(PLASTIC, span(SIMPLE, [uniform(-1)]), { maximumSteps: 3 }),
  );
  expect(converged).toBe(false);
  expect(warnings.join()).toContain('3 steps were not enough');
});

test('a frame without supports or loads can be drawn', async () => {
  const { document, files } = load(frameModel(ELASTIC, span({}, [], LENGTH, { releases: ['end'] }), {}));
  const { datasets } = await performJob(previewJob(document, files));
  expect(datasets[0].frames[0].fields[0].categories).toEqual(['section bar', 'release']);
});

const beam = span(SIMPLE, [uniform(-1)]);
test.each([
  [span({ A: ['y'], B: ['y'] }, [uniform(-1)]), {}, 'can move along x freely'],
  [span(CANTILEVER, [uniform(-1)], LENGTH, { releases: ['start'] }), {}, 'node "B" can move along y freely'],
  [span(SIMPLE, [atTip(0, 1)]), {}, 'straight into a support'],
  [
    span(SIMPLE, [{ ...atTip(-1e5, 0), constant: true }, uniform(-1)]),
    {},
    'buckles or collapses under 26.3 %',
  ],
  [
    span(SIMPLE, [{ type: 'moment', node: 'B', value: 1 }], LENGTH, { releases: ['end'] }),
    {},
    'none takes a moment',
  ],
  [span(SIMPLE, [{ ...uniform(-1), member: 'bean' }]), {}, 'Did you mean "beam"'],
  [{ ...beam, nodes: { ...beam.nodes, C: [1000, 0] } }, {}, 'end of no member'],
  [{ ...beam, sections: { bar: { shapes: [{ ...TEE.shapes[0], type: 'L' }] } } }, {}, 'not symmetric'],
  [beam, { quadraturePoints: 4 }, 'would be singular'],
  [beam, { until: { displacement: 5 } }, 'needs analysis.monitor'],
  [beam, { monitor: bar.TIP }, 'has no motion in y'],
])('refusal %# names its cause', async (frame, analysis, cause) => {
  await expect(solveModel(frameModel(ELASTIC, frame, analysis))).rejects.toThrow(cause);
});
