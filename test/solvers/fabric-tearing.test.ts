import { expect, test } from 'vitest';
import { Sheet } from '../../solvers/analyses/fabric-tearing/sheet.ts';
import { SlipState } from '../../solvers/analyses/fabric-tearing/slip.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveHere } from '../support/in-process.ts';

const FABRIC = {
  yarnSpacing: '0.5 mm',
  crossSpacing: '0.8 mm',
  breakingLoad: '20 N',
  yarnStiffness: '480 N',
  shearStiffness: '12 kN/m',
  slipForce: '1.25 N',
};
const BARE = { yarnStiffness: undefined, shearStiffness: undefined, slipForce: undefined };

function model({ fabric = {}, slit = { cutYarns: 8 }, analysis = {}, ...rest } = {}) {
  return {
    fabric: { ...FABRIC, ...fabric },
    slit,
    analysis: { type: 'fabricTearing', crossTension: '3 kN/m', steps: 3, ...analysis },
    ...rest,
  };
}

test('the ingredients give the lag length and the tolerance', async () => {
  const analysis = { tension: '14 kN/m' };
  const mm = await solveHere(model({ analysis }));
  expect(valueOf(mm, 'lagLength')).toBeCloseTo(4, 12);
  expect(valueOf(mm, 'slitTolerance')).toBeCloseTo((20 / 1.25) * Math.sqrt(((2.4 + 9.6) * 0.8) / 240), 12);

  const fitted = await solveHere(
    model({ fabric: { ...BARE, slitTolerance: 3.2 }, analysis: { crossTension: undefined } }),
  );
  expect(valueOf(fitted, 'tearingTension')).toBeCloseTo(valueOf(mm, 'tearingTension'), 7);
  expect(fitted.quantities.map(({ key }) => key)).not.toContain('slipLength');
});

test.each([
  ['0.1 mm', 1],
  ['3.5 mm', 7],
  ['3.51 mm', 8],
])('a slit of %s cuts %i yarns', async (length, count) => {
  const result = await solveHere(model({ slit: { length }, analysis: { longestSlit: length }, units: 'SI' }));
  expect(valueOf(result, 'cutYarns')).toBe(count);
});

test('the tolerated slit holds, and one more yarn tears it', async () => {
  const run = (cutYarns) =>
    solveHere(model({ slit: { cutYarns }, analysis: { tension: 12, longestSlit: cutYarns / 2 } }));
  const count = valueOf(await run(2), 'toleratedYarns');
  const [holds, tears] = [await run(count), await run(count + 1)];
  expect(valueOf(holds, 'reserveFactor')).toBeGreaterThan(1);
  expect(holds.warnings).toEqual([]);
  expect(valueOf(tears, 'reserveFactor')).toBeLessThan(1);
  expect(valueOf(tears, 'toleratedYarns')).toBe(count);
  expect(tears.warnings).toEqual([expect.stringMatching(/tears before the tension/)]);
  const strengths = columnOf(tears, 'slits', 'tension');
  expect(strengths).toEqual(strengths.toSorted((a, b) => b - a));

  const broken = await solveHere(model({ analysis: { tension: 41 } }));
  expect(valueOf(broken, 'toleratedYarns')).toBe(0);
  expect(broken.warnings).toEqual([expect.stringMatching(/even without a slit/)]);
});

test.each([
  ['no slip', undefined, []],
  ['short slip', 1.25, []],
  ['long slip', 0.3, [/second intact yarn breaks first/]],
])('with %s, the largest load in the last frame is the breaking load', async (_, slipForce, warnings) => {
  const result = await solveHere(model({ fabric: { slipForce } }), { fields: true });
  const peaks = result.datasets[0].frames.map(({ fields }) => Math.max(...fields[0].components[0]));
  expect(peaks).toEqual(peaks.toSorted((a, b) => a - b));
  expect(peaks.at(-1)).toBeCloseTo(20, 4);
  expect(result.warnings).toEqual(warnings.map((text) => expect.stringMatching(text)));
});

test('the yarns are in equilibrium, and the first slips only in its zone', () => {
  const state = new SlipState(new Sheet(8), 2);
  const { tip } = state.sheet;
  const h = 1e-4;
  const pull = (xi) =>
    state.displacement(tip - 1, xi) - 2 * state.displacement(tip, xi) + state.displacement(tip + 1, xi);
  for (const xi of [0.3, 1.5, 2.2, 5]) {
    const slope = (state.displacement(tip, xi + h) - state.displacement(tip, xi - h)) / (2 * h);
    expect(1 + slope).toBeCloseTo(state.yarnLoad(tip, xi), 7);
    const force = (state.yarnLoad(tip, xi - h) - state.yarnLoad(tip, xi + h)) / (2 * h);
    expect(force).toBeCloseTo(Math.min(pull(xi), 1 / state.load), 7);
    expect(pull(xi) > 1 / state.load).toBe(xi < 2);

    // What the inner yarns gain along ξ crosses the bay beyond them.
    let gain = 0;
    for (let y = 0.5; y < 10; y++) gain += (state.yarnLoad(y, xi + h) - state.yarnLoad(y, xi - h)) / (2 * h);
    expect(gain).toBeCloseTo(state.displacement(9.5, xi) - state.displacement(10.5, xi), 6);
  }
});

test('the picture has two halves of each cut yarn, and a first intact yarn at each tip', async () => {
  const [{ fields }] = (await solveHere(model(), { kind: 'draw' })).datasets[0].frames;
  const { categories, components } = fields[0];
  const count = (name) => components[0].filter((value) => categories[value] === name).length;
  expect(['cut yarn', 'first intact yarn', 'slit'].map(count)).toEqual([16, 2, 1]);
});

test.each([
  [{ analysis: { heldYarn: 12 } }, /held yarn takes load.*at least 48/],
  [{ fabric: { yarnStiffness: 10, slipForce: 10 } }, /lag length is less than the spacing/],
])('%j warns', async (change, text) => {
  expect((await solveHere(model(change))).warnings).toEqual([expect.stringMatching(text)]);
});

test.each([
  [{ slit: {} }, 'slit', /either "length" or "cutYarns"/],
  [{ slit: { length: 4, cutYarns: 8 } }, 'slit', /not both/],
  [{ slit: { length: '2 m' } }, 'slit.length', /cuts 4000 yarns/],
  [{ fabric: { slitTolerance: 2 } }, 'fabric.slitTolerance', /Give only one/],
  [{ fabric: { crossSpacing: undefined } }, 'fabric', /needs "crossSpacing"/],
  [{ fabric: { yarnStiffness: undefined } }, 'fabric', /needs "yarnStiffness"/],
  [{ fabric: BARE }, 'fabric', /a cross tension/],
  [
    { fabric: { shearStiffness: 0 }, analysis: { crossTension: 0 } },
    'fabric.shearStiffness',
    /nothing passes/,
  ],
  [{ fabric: { slipForce: 0.01 } }, 'fabric.slipForce', /tolerance is 400/],
  [{ analysis: { heldYarn: 6 } }, 'analysis.heldYarn', /at least 7/],
  [{ analysis: { longestSlit: 2 } }, 'analysis.longestSlit', /itself cuts 8/],
  [{ analysis: { longestSlit: 20, heldYarn: 60 } }, 'analysis.longestSlit', /leaves room for 10/],
])('%j is refused at %s', async (change, path, text) => {
  await expect(solveHere(model(change))).rejects.toMatchObject({
    problems: [{ path: path.split('.'), message: expect.stringMatching(text) }],
  });
});
