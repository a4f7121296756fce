import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCsv } from '../../app/formats/csv.ts';
import { loadModelText } from '../../app/model/load.ts';
import { fibreLoads } from '../../solvers/analyses/embedded-fibres/conditions.ts';
import { Embedding } from '../../solvers/analyses/embedded-fibres/embedding.ts';
import { HEADINGS, readPolylines } from '../../solvers/analyses/embedded-fibres/polyline-table.ts';
import { leverOf } from '../../solvers/analyses/embedded-fibres/unknowns.ts';
import { valuesOf } from '../../solvers/analyses/embedded-fibres/verify-models.ts';
import { buildBody } from '../../solvers/fem/body.ts';
import { Dofs } from '../../solvers/fem/dofs.ts';
import { blockMesh } from '../../solvers/mesh/block.ts';
import { resolveRegions } from '../../solvers/model/regions.ts';
import { seededRandom } from '../../solvers/random.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { MeshFacets, ShownCells } from '../../solvers/view/mesh-facets.ts';
import { runHere } from '../support/in-process.ts';

const STEEL = { material: 'steel', diameter: 2 };
const LINE = { type: 'line', from: [0, 14, 16], to: [60, 14, 16], ...STEEL };
const HELIX = {
  type: 'helix',
  origin: [5, 15, 15],
  axis: [1, 0, 0],
  radius: 10,
  pitch: 40,
  turns: 1,
  ...STEEL,
};
const CLAMPED = { fix: ['x', 'y', 'z', 'rotation'] };

function model(fibres, rest = {}, analysis = {}) {
  return {
    weft: 1,
    units: 'mm',
    materials: { resin: { E: 3000, nu: 0.3 }, steel: { E: 200000, nu: 0.3 } },
    geometry: { type: 'block', size: [60, 30, 30], divisions: [4, 2, 2], cell: 'hex8' },
    regions: { all: 'resin' },
    supports: [{ on: 'xmin', fixed: true }],
    fibres,
    ...rest,
    analysis: { type: 'embeddedFibres', ...analysis },
  };
}

function load(input, files = {}) {
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]);
  return loadModelText(JSON.stringify(input), new Map(entries));
}

async function run(input, files = {}, kind = 'run') {
  return (await runHere(load(input, files), { fields: true, kind })).result;
}

function embed(fibre) {
  const { data } = load(model([fibre], {}, { largeDeformation: true })).model;
  const mesh = blockMesh(data.geometry);
  const body = buildBody(mesh, resolveRegions(data.regions, data.materials), {});
  return new Embedding(
    data,
    body,
    new Dofs(['x', 'y', 'z'], new Uint8Array(mesh.nodeIds.length).fill(7)),
    {},
  );
}

function forceOf(group, u) {
  const force = new Float64Array(group.size);
  group.evaluate(0, u, force, false);
  return force;
}

test.each([
  ['torsion-free', LINE],
  ['curved', HELIX],
])('the tangents of a %s beam and of its end moment are the derivatives of their forces', (_, fibre) => {
  const { beams, layout, unknowns, frames } = embed({ ...fibre, start: { moment: [0, 500, 300] } });
  const random = seededRandom(1);
  const state = (size) =>
    Float64Array.from({ length: size }, () => 0.3 * leverOf(layout.fibres[0]) * (random() - 0.5));
  forceOf(beams[0], state(beams[0].size));
  beams[0].commit();
  for (const group of [beams[0], fibreLoads(layout, unknowns, [], frames, true)[1]]) {
    const u = state(group.size);
    const { values, stride } = structuredClone(group.evaluate(0, u, new Float64Array(group.size), true));
    for (let q = 0; q < group.size; q++) {
      const [ahead, behind] = [1e-5, -1e-5].map((step) => forceOf(group, u.with(q, u[q] + step)));
      const column = ahead.map((_, p) => values[p * stride + q]);
      const error = Math.hypot(...column.map((value, p) => value - (ahead[p] - behind[p]) / 2e-5));
      expect(error).toBeLessThanOrEqual(1e-6 * Math.hypot(...column));
    }
  }
});

test('a curved beam is not strained by a large rigid rotation', () => {
  const { beams, layout } = embed(HELIX);
  const [{ nodes, fibre }] = layout.elements;
  const [cos, sin] = [Math.cos(2), Math.sin(2)];
  const change = ([x, y]) => [(cos - 1) * x - sin * y, sin * x + (cos - 1) * y, 0];
  const lever = leverOf(fibre);
  // The twist that is left of a turn about z, once the tangent has turned by the smallest rotation.
  const twists = nodes.map(({ tangent }) => 2 * Math.atan(tangent[2] * Math.tan(1)) * lever);
  const tangents = nodes.flatMap(({ tangent }) => change(tangent).map((x) => lever * x));
  const u = Float64Array.of(...nodes.flatMap(({ position }) => change(position)), ...tangents, ...twists, 0);
  expect(Math.hypot(...forceOf(beams[0], u))).toBeLessThan(1e-12 * fibre.family.section.EA);
});

test('a hoop and a stirrup in a swollen solid take its strain all round', async () => {
  const supports = ['x', 'y', 'z'].flatMap((axis) =>
    [0, 1, 2, 3, 4]
      .map((i) => ({ on: { [axis]: 15 * i }, [axis]: 0.015 * i }))
      .slice(0, axis === 'x' ? 5 : 3),
  );
  const points = [
    [9, 5, 5],
    [9, 25, 5],
    [9, 25, 25],
    [9, 5, 25],
    [9, 5, 5],
  ];
  const fibres = [
    { ...HELIX, pitch: 0 },
    { type: 'polyline', points, bendRadius: 4, elementLength: 1, ...STEEL },
  ];
  const result = await run(model(fibres, { supports }, { coupling: { penalty: 1e9 } }));
  for (const force of valueOf(result, 'fibreForceRange'))
    expect(Math.abs(force / (200 * Math.PI) - 1)).toBeLessThan(0.01);
  const [hoop, stirrup] = columnOf(result, 'layout', 'length');
  expect(hoop).toBeCloseTo(20 * Math.PI, 2);
  expect(stirrup).toBeCloseTo(48 + 8 * Math.PI, 2);
});

test('a bar that is pulled by its free end carries its reaction, also out of a plastic solid', async () => {
  const bar = {
    ...LINE,
    from: [20, 14, 16],
    to: [90, 14, 16],
    elements: 7,
    end: { fix: ['x'], displacement: [0.5, 0, 0] },
  };
  const materials = {
    resin: { E: 3000, nu: 0.3, yieldStress: 10, isotropicHardening: 300 },
    steel: { E: 200000, nu: 0.3 },
  };
  const result = await run(model([bar], { materials }, { increments: { initial: 0.5 } }));
  const [solid, end] = columnOf(result, 'reactions', 'x');
  expect(valueOf(result, 'largestPlasticStrain')).toBeGreaterThan(0);
  expect(solid / end).toBeCloseTo(-1, 6);
  expect(valuesOf(result, 'fibreForce').fibres.at(-1).value[0] / end).toBeCloseTo(1, 2);
  expect(valuesOf(result, 'lineLoad').fibres.at(-1).value).toEqual([NaN, NaN, NaN]);
});

test('a grid is cut off at the solid, and gravity acts on it', async () => {
  const grid = {
    type: 'grid',
    origin: [-10, 5, 8],
    along: [80, 0, 0],
    across: [0, 20, 0],
    spacing: [10, 20],
    ...STEEL,
  };
  const materials = { resin: { E: 3000, nu: 0.3, density: 0 }, steel: { E: 200000, nu: 0.3, density: 1 } };
  const result = await run(model([grid], { materials, loads: [{ type: 'gravity', value: [0, 0, -1] }] }));
  expect(columnOf(result, 'layout', 'fibres')).toEqual([6]);
  expect(valueOf(result, 'reaction')[2]).toBeCloseTo(Math.PI * (3 * 60 + 3 * 20), 6);
});

test('a long bar from a file stays straight up to its hook', async () => {
  const hook = Array.from({ length: 13 }, (_, i) => [
    55 + 4 * Math.sin((i * Math.PI) / 12),
    14 - 4 * Math.cos((i * Math.PI) / 12),
    9,
  ]);
  const text = ['Fibre,x,y,z,remark', ...[[-900, 10, 9], ...hook].map((point) => `a,${point},`)].join('\n');
  const result = await run(
    model([{ type: 'file', file: 'bars.csv', ...STEEL }]),
    { 'bars.csv': text },
    'draw',
  );
  const { fibres } = valuesOf(result, 'quality');
  expect(
    Math.max(
      ...fibres
        .filter(({ position: [x, y] }) => x < 55 && y < 14)
        .map(({ position }) => Math.abs(position[1] - 10)),
    ),
  ).toBeLessThan(0.3);
  expect(result.warnings).toEqual([expect.stringContaining('"remark"')]);
});

test('polylines are read however the table was saved', () => {
  const point = fc.array(
    fc.integer({ min: -9999, max: 9999 }).map((x) => x / 100),
    { minLength: 3, maxLength: 3 },
  );
  const polylines = fc.array(fc.array(point, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 3 });
  const saved = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    newline: fc.constantFrom('\n', '\r\n', '\r\n\r\n'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
    title: fc.boolean(),
  });
  const property = fc.property(polylines, saved, (lines, { delimiter, newline, encoding, title }) => {
    const written = (x) => (delimiter === ';' ? String(x).replace('.', ',') : x);
    const rows = lines.flatMap((points, i) =>
      points.map(([x, y, z]) => [written(z), `=bar ${i}`, written(x), `${written(y)} mm`]),
    );
    const table = [...(title ? [['Bars']] : []), ['Z [mm]', 'FIBRE', 'x (mm)', 'y (m)'], ...rows];
    const bytes = Buffer.from(`\ufeff${table.map((cells) => cells.join(delimiter)).join(newline)}`, encoding);
    expect([...readPolylines(readCsv(bytes, HEADINGS), 'mm')]).toEqual(
      lines.map((points, i) => [`=bar ${i}`, points]),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('fibres are tubes, in a solid that is translucent unless the field is its own', async () => {
  const { domain, frames } = (await run(model([{ ...LINE, from: [5, 14, 16], end: { force: [100, 0, 0] } }])))
    .datasets[0];
  const drawn = (key) => {
    const { components, location } = frames[0].fields.find((field) => field.key === key);
    return new MeshFacets(new ShownCells(domain), { values: components[0], location });
  };
  const ray = { origin: [0.9, 14 / 60, 2], direction: [0, 0, -1] };
  const tube = drawn('fibreForce').pick(ray);
  expect(60 * tube.point[2]).toBeCloseTo(17, 6);
  expect(tube.value).toBeGreaterThan(50);
  expect(drawn('fibreForce').pick(ray, true).position[2]).toBeCloseTo(30, 6);
  expect(drawn('stress').facets.translucent).toBeUndefined();
  expect(drawn('stress').pick(ray).position[2]).toBeCloseTo(30, 6);
});

test('a run that stops early says so, and one without load is at rest', async () => {
  const large = { largeDeformation: true, increments: { limit: 1 } };
  const stopped = await run(model([{ ...HELIX, end: { force: [0, 300, 0] } }], {}, large));
  expect(stopped).toMatchObject({ converged: false, warnings: [expect.stringMatching(/did not converge/)] });
  expect(valueOf(stopped, 'loadFactor')).toBe(0.1);
  const idle = await run(model([HELIX], {}, { largeDeformation: true, increments: { initial: 0.5 } }));
  expect(idle.converged).toBe(true);
  expect(valueOf(idle, 'largestFibreStress')).toBeLessThan(1e-9);
});

test.each([
  [/times its diameter/, { diameter: 20 }, {}],
  [/may lock/, { elements: 12 }, {}],
  [/25 % of "line 1" lies outside/, { to: [80, 14, 16] }, {}],
  [/slip/, { lineLoad: [1, 0, 0] }, { penalty: 10 }],
  [/fails the patch test/, {}, { integration: 'elements' }],
])('a model outside the range of the method is warned of: %s', async (warning, fibre, coupling) => {
  expect((await run(model([{ ...LINE, ...fibre }], {}, { coupling }))).warnings).toEqual([
    expect.stringMatching(warning),
  ]);
});

const FILE = [{ type: 'file', file: 'bars.csv', ...STEEL }];
const CORNER = {
  type: 'polyline',
  points: [
    [5, 5, 5],
    [20, 5, 5],
    [20, 20, 5],
  ],
  ...STEEL,
};
const PLASTIC = { resin: { E: 3000, nu: 0.3 }, steel: { E: 200000, nu: 0.3, yieldStress: 500 } };

test.each([
  [/no material "stel"/, model([{ ...LINE, material: 'stel' }])],
  [/linear elastic/, model([LINE], { materials: PLASTIC })],
  [/has no length/, model([{ ...LINE, to: LINE.from }])],
  [/outside the solid, and nothing holds it/, model([{ ...LINE, from: [0, 50, 0], to: [60, 50, 0] }])],
  [
    /not constrained.*the fibre "line 1"/,
    model([{ ...LINE, from: [0, 50, 0], to: [60, 50, 0], start: { fix: ['x'] } }]),
  ],
  [/not constrained/, model([HELIX], { supports: [] }, { largeDeformation: true })],
  [/is curved/, model([{ ...HELIX, beam: 'torsionFree' }])],
  [/closed loop/, model([{ ...HELIX, pitch: 0, start: CLAMPED }])],
  [/about the axis/, model([{ ...LINE, end: { moment: [1, 0, 0] } }])],
  [/turns by 90°/, model([CORNER])],
  [/too short for bends/, model([{ ...CORNER, bendRadius: 16 }])],
  [/limit of 200000/, model([{ ...LINE, elementLength: 1e-9 }])],
  [
    /3D solid/,
    model([LINE], {
      geometry: { type: 'block', size: [9, 9], divisions: [1, 1], cell: 'quad4', plane: 'strain' },
    }),
  ],
  [/temperature load is not supported/, model([LINE], { loads: [{ type: 'temperature', value: '300 K' }] })],
  [
    /not available with largeDeformation/,
    model([LINE], {}, { largeDeformation: true, coupling: { method: 'surface' } }),
  ],
  [/row 3, y: "b" is not a number/, model(FILE), 'fibre,x,y,z\n1,0,0,0\n1,9,b,0'],
  [/row 4 comes back/, model(FILE), 'fibre,x,y,z\n1,0,0,0\n2,0,5,0\n1,9,0,0'],
  [/the fibre "1" has no length/, model(FILE), 'fibre,x,y,z\n1,0,0,0'],
])('bad input is refused: %s', async (message, input, table = '') => {
  await expect(run(input, { 'bars.csv': table })).rejects.toThrow(message);
});
