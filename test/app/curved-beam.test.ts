import { expect, test } from 'vitest';
import { loadModelText } from '../../app/model/load.ts';
import { axisOf } from '../../solvers/analyses/curved-beam/axis.ts';
import { BeamGroup } from '../../solvers/analyses/curved-beam/element.ts';
import { Laminate } from '../../solvers/analyses/curved-beam/laminate.ts';
import { LineMesh } from '../../solvers/analyses/curved-beam/line-mesh.ts';
import { loadGroup } from '../../solvers/analyses/curved-beam/loads.ts';
import { sectionConstants } from '../../solvers/analyses/curved-beam/section-constants.ts';
import { relativeDifference, tabulate } from '../../solvers/linalg/small.ts';
import { seededRandom } from '../../solvers/random.ts';
import { columnOf } from '../../solvers/verification.ts';
import { solveModel } from '../support/decks.ts';

const base = {
  weft: 1,
  units: 'mm',
  materials: {
    steel: { E: '200 GPa', nu: 0.3 },
    foam: { E: '200 MPa', nu: 0.3 },
    ply: { E1: '140 GPa', E2: '9 GPa', nu12: 0.3, nu23: 0.4, G12: '5 GPa' },
  },
  axis: { type: 'straight', length: '1 m' },
  section: { breadth: '5 mm', layers: [{ material: 'steel', thickness: '50 mm' }] },
  supports: [{ at: 0, type: 'clamped' }],
  loads: [{ type: 'force', at: 1, value: [0, '-1 kN'], height: '25 mm' }],
  analysis: { type: 'curvedBeam', elements: 4, warping: 'bilinear', postBuckling: false },
};
const settings = (analysis) => ({ analysis: { ...base.analysis, ...analysis } });
const dataOf = (change) => loadModelText(JSON.stringify({ ...base, ...change }), new Map()).model.data;
const PUSH = [{ type: 'force', at: 1, value: [-1000, 0] }];
const SANDWICH = {
  breadth: 300,
  layers: [3, 94, 3].map((thickness, i) => ({ material: i === 1 ? 'foam' : 'steel', thickness })),
};

test('the tangents of beam and loads are the derivatives of their forces', () => {
  const model = dataOf({
    axis: { type: 'parabola', span: 300, rise: 90 },
    section: { breadth: 20, layers: [30, -10].map((angle) => ({ material: 'ply', thickness: 9, angle })) },
    loads: [
      { type: 'distributed', value: [1, -2, 3], height: 8 },
      { type: 'pressure', value: 2 },
    ],
    ...settings({ warping: 'quartic' }),
  });
  const laminate = new Laminate(model);
  const mesh = new LineMesh(model, axisOf(model.axis), laminate.warpingCount);
  const random = seededRandom(1);
  for (const group of [new BeamGroup(mesh, laminate), loadGroup(mesh, model.loads)]) {
    const { size } = group;
    const u = new Float64Array(size).map(() => 10 * random());
    const forceAt = (q, step) => {
      const force = new Float64Array(size);
      group.evaluate(1, u.with(q, u[q] + step), force, false);
      return force;
    };
    const columns = Array.from(u, (_, q) => [forceAt(q, 1e-4), forceAt(q, -1e-4)]);
    const { values, stride } = group.evaluate(1, u, new Float64Array(size), true);
    const differences = tabulate(size, size, (p, q) => (columns[q][0][p] - columns[q][1][p]) / 2e-4);
    expect(
      relativeDifference(
        tabulate(size, size, (p, q) => values[stride * p + q]),
        differences,
      ),
    ).toBeLessThan(1e-7);
  }
});

test('a spline through points of a circle has its length and curvature', () => {
  const points = Array.from({ length: 21 }, (_, i) => [-5 * Math.cos(i / 10), 5 * Math.sin(i / 10)]);
  const axis = axisOf({ type: 'spline', points });
  expect(axis.length).toBeCloseTo(10, 4);
  expect(axis.at(0.42).curvature).toBeCloseTo(0.2, 3);
  expect(axis.at(0.5).position[1]).toBeCloseTo(5 * Math.sin(1), 9);
});

test('the exact torsional stiffness of a sandwich is that of a fine mesh of its warping', () => {
  const { torsion } = sectionConstants(new Laminate(dataOf({ section: SANDWICH })));
  // Bilinear elements, 120 by 48, give 0.0327797 for a unit depth and a face modulus of 10.
  expect(torsion.exact / (0.0327797 * 20000 * 100 ** 4)).toBeCloseTo(1, 4);
});

test('the path is followed beyond lateral buckling', async () => {
  const model = { ...base, ...settings({ postBuckling: true }) };
  const result = await solveModel(model);
  expect(result.converged).toBe(true);
  expect(columnOf(result, 'stabilityPoints', 'mode')).toEqual(['lateral-torsional']);
});

test.each([
  ['topToBottom', 2],
  ['sideBySide', 1],
])('a pulled off-axis ply shears away from its fibres, stacked %s', async (stacked, across) => {
  const result = await solveModel({
    ...base,
    axis: { type: 'straight', length: 20 },
    section: { breadth: 10, stacked, layers: [{ material: 'ply', thickness: 10, angle: 45 }] },
    loads: [{ type: 'force', at: 1, value: [1, 0] }],
    ...settings({ warping: 'none', limits: { axialStrain: 1e-6 } }),
  });
  const { components } = result.datasets.at(-1).frames.at(-1).fields[1];
  const [S11, S16] = [(0.4 / 140 + 1 / 9 + 1 / 5) / 4, (1 / 140 - 1 / 9) / 2];
  expect(components[across].at(-1) / components[0].at(-1)).toBeCloseTo(S16 / S11, 3);
});

test.each([
  [{ loads: PUSH, section: { ...base.section, breadth: 50 } }, /2 modes buckle/],
  [{ loads: [{ type: 'force', at: 1, value: [1000, 0] }] }, /no stability point.*axial strain/],
  [{ section: { ...base.section, breadth: 13 } }, /exact torsional stiffness/],
  [{ loads: PUSH, section: SANDWICH, ...settings({ inPlane: true }) }, /too stiff in shear/],
  [settings({ elements: 2 }), /Raise analysis.elements/],
])('warning %#', async (change, message) => {
  expect((await solveModel({ ...base, ...change })).warnings.join()).toMatch(message);
});

test.each([
  [{ supports: [{ at: 0, type: 'pinned' }] }, /not held: it can turn about/],
  [{ supports: [{ at: 0 }] }, /holds nothing/],
  [{ loads: [{ type: 'force', at: 0, value: [1, 0] }] }, /only on the supports/],
  [{ loads: [{ type: 'pressure', value: 1 }] }, /free end/],
  [{ loads: [{ type: 'normal', value: 1, from: 0.6, to: 0.2 }] }, /must run forward/],
  [
    { loads: [{ type: 'moment', at: 1, value: [1, 0, 0] }], ...settings({ inPlane: true }) },
    /acts out of the plane/,
  ],
  [{ axis: { type: 'arc', radius: 40, angle: 90 } }, /radius of 40/],
  [{ section: { breadth: 1, layers: [{ material: 'stel', thickness: 1 }] } }, /no material "stel".*"steel"/],
])('refusal %#', async (change, message) => {
  await expect(solveModel({ ...base, ...change })).rejects.toThrow(message);
});
