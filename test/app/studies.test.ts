import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runAll } from '../../app/jobs/run-all.ts';
import { loadModelText } from '../../app/model/load.ts';
import { taskState } from '../../app/slurm/status.ts';
import { fileJournal } from '../../app/studies/journal.ts';
import { performCase } from '../../app/studies/perform-case.ts';
import { CasePool, recordOf } from '../../app/studies/pool.ts';
import { readingOf, studyOutcome } from '../../app/studies/run-study.ts';
import { failure } from '../../app/jobs/perform.ts';
import { estimateMean } from '../../solvers/statistics.ts';
import { normalQuantile } from '../../solvers/studies/distributions.ts';
import { planCases } from '../../solvers/studies/points.ts';
import { extrapolate } from '../../solvers/studies/richardson.ts';
import { columnOf, valueOf } from '../../solvers/verification.ts';
import { solveHere } from '../support/in-process.ts';
import { SEEDED, childrenOf, scratchFolder, weft } from '../support/index.ts';
import { openWorkbench, ply, writeModels } from '../support/studies.ts';

const [E1, THICKNESS] = ['materials.carbon.E1', 'laminate.layers.0.thickness'];
const load = (model, files = {}) =>
  loadModelText(
    JSON.stringify(model),
    new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
  );
const pointsOf = (input) => planCases(input.model.study.settings, readingOf(input)).points;
const grid = (values, more = {}) => ({
  type: 'grid',
  inputs: [{ path: E1, values }],
  outputs: 'strain.xx',
  ...more,
});

/** Runs the cases in this process. */
async function study(model, files) {
  const input = load(model, files);
  let base = { text: input.document.text, files: input.files };
  const outcome = await studyOutcome(input, async (points) => {
    const records = [];
    for (const point of points) {
      records.push(
        recordOf(
          await performCase({ base, point, threads: 1 }).then(
            (result) => ({ status: 'done', result }),
            failure,
          ),
        ),
      );
      base = undefined;
    }
    return records;
  });
  if (outcome.status !== 'done') throw new Error(outcome.problem?.message ?? outcome.message);
  return outcome.result;
}

test('a grid gives every combination, in either system of units', async () => {
  const inputs = [
    { path: E1, from: '50 GPa', to: '200 GPa', count: 3, logarithmic: true },
    { path: THICKNESS, values: ['0.5 mm', '1 mm'] },
  ];
  for (const units of ['mm', 'SI']) {
    const result = await study(ply({ type: 'grid', inputs, outputs: ['strain.0'] }, units));
    const expected = [4e-3, 2e-3, 1e-3, 2e-3, 1e-3, 0.5e-3].map((value) => expect.closeTo(value, 14));
    expect(columnOf(result, 'cases', 'strain.0')).toEqual(expected);
    expect(result.curves[0].series.map(({ label }) => label)).toEqual([
      '0.thickness = 500 µm',
      '0.thickness = 1 mm',
    ]);
  }
});

test('a failed case does not stop the others, and the study says so', async () => {
  const result = await study(ply(grid([1e5, -1, 2e5])));
  expect(columnOf(result, 'cases', 'status')).toEqual(['done', 'refused', 'done']);
  expect(result).toMatchObject({
    converged: false,
    warnings: [/1 of 3/, /Case 2: materials.carbon.E1: -1 must be above 0/].map((text) =>
      expect.stringMatching(text),
    ),
  });
  expect(valueOf(result, 'strain.xx')).toEqual([expect.closeTo(1e-3, 14), expect.closeTo(2e-3, 14)]);
});

describe('a table of cases', () => {
  const model = ply({
    type: 'table',
    file: 'cases.csv',
    inputs: [{ path: E1, column: 'E1' }, { path: THICKNESS }],
  });
  const read = (text) => pointsOf(load(model, { 'cases.csv': text }));

  test('is read as people save it', () => {
    const row = fc.tuple(fc.integer({ min: 1, max: 9999 }), fc.integer({ min: 1, max: 999 }));
    const style = fc.record({
      comma: fc.boolean(),
      end: fc.constantFrom('\n', '\r\n'),
      wide: fc.boolean(),
      title: fc.boolean(),
      upper: fc.boolean(),
    });
    fc.assert(
      fc.property(
        fc.array(row, { minLength: 1, maxLength: 5 }),
        style,
        (rows, { comma, end, wide, title, upper }) => {
          const header = [upper ? THICKNESS.toUpperCase() : THICKNESS, 'Name', 'e1 [GPa]'];
          const lines = [
            header,
            ...rows.map(([E, t]) =>
              [t / 100, 'a', E / 10].map((cell) => (comma ? String(cell).replace('.', ',') : cell)),
            ),
          ];
          const text = `\ufeff${title ? `Plies${end}` : ''}${lines.map((cells) => cells.join(comma ? ';' : ',')).join(end + end)}`;
          expect(read(Buffer.from(text, wide ? 'utf16le' : 'utf8'))).toEqual(
            rows.map(([E, t]) => [100 * E, t / 100]),
          );
        },
      ),
      { ...SEEDED, numRuns: 50 },
    );
  });

  test.each([
    [`E1;${THICKNESS}\n135,000;1`, /row 2, column "E1": "135,000" could mean/],
    [`E1 (mm),${THICKNESS}\n135,1`, /a length, but a stress is needed/],
    [`E1,${THICKNESS}\n135,`, /row 2, .* is empty/],
    [`E1,e1,${THICKNESS}\n1,2,3`, /two columns/],
    ['E1\n135', /no header row/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('sampling', () => {
  const sampled = (distribution, more) =>
    pointsOf(
      load(ply({ type: 'sampling', cases: 4000, inputs: [{ path: E1, distribution }], ...more })),
    ).flat();

  test.each([
    [{ type: 'normal', mean: 100, deviation: '5 %' }, 100, 5],
    [{ type: 'lognormal', mean: 100, deviation: '0.03 GPa' }, 100, 30],
    [{ type: 'uniform', minimum: 10, maximum: 22 }, 16, Math.sqrt(12)],
    [{ type: 'triangular', minimum: 0, mode: 3, maximum: 9 }, 4, Math.sqrt(3.5)],
    [{ type: 'weibull', scale: 100, shape: 2 }, 50 * Math.sqrt(Math.PI), 100 * Math.sqrt(1 - Math.PI / 4)],
  ])('has the moments of %j', (distribution, mean, deviation) => {
    const found = estimateMean(sampled(distribution));
    expect(found.mean / mean).toBeCloseTo(1, 3);
    expect(found.deviation / deviation).toBeCloseTo(1, 2);
    expect(Math.abs(estimateMean(sampled(distribution, { method: 'monteCarlo' })).mean - mean)).toBeLessThan(
      (4 * deviation) / Math.sqrt(4000),
    );
  });

  test('has the normal quantiles of the tables', () => {
    expect([0.975, 0.001, 1e-9].map(normalQuantile)).toEqual(
      [1.959964, -3.090232, -5.997807].map((x) => expect.closeTo(x, 5)),
    );
  });

  test('puts one case in each stratum of a Latin hypercube', () => {
    const strata = sampled({ type: 'uniform', minimum: 0, maximum: 4000 }).map(Math.floor);
    expect(new Set(strata).size).toBe(4000);
  });

  test('finds the share that each input has in the scatter', async () => {
    const inputs = [
      { path: E1, distribution: { type: 'normal', mean: 1e5, deviation: '0.3 %' } },
      { path: THICKNESS, distribution: { type: 'normal', mean: 1, deviation: '0.4 %' } },
    ];
    const result = await study(ply({ type: 'sampling', cases: 100, inputs, outputs: 'strain.xx' }));
    expect(columnOf(result, 'sensitivities', 'input')).toEqual([THICKNESS, E1]);
    const [first, second] = columnOf(result, 'sensitivities', 'coefficient');
    expect(second / first).toBeCloseTo(0.75, 1);
    expect(valueOf(result, 'strain.xx')[0]).toBeCloseTo(1e-3, 6);
    const { y } = result.curves.find(({ key }) => key.startsWith('histogram')).series[0];
    expect(y.reduce((sum, count) => sum + count) / 2).toBe(100);
  });
});

describe('mesh convergence', () => {
  test('recovers the order and the limit at uneven refinement', () => {
    const sizes = [1, 0.7, 0.3];
    expect(
      extrapolate(
        sizes,
        sizes.map((h) => 5 - 2 * h ** 1.5),
      ),
    ).toMatchObject({ order: expect.closeTo(1.5, 9), value: expect.closeTo(5, 9) });
    expect(
      extrapolate(
        sizes,
        sizes.map((h) => h ** -0.5),
      ).trend,
    ).toBe('does not converge');
    expect(extrapolate(sizes, [1, 3, 2]).trend).toBe('oscillates');
  });

  test("extrapolates a rod's frequency to the exact one", async () => {
    const result = await study({
      weft: 1,
      units: 'SI',
      materials: { one: { E: 16, nu: 0, density: 1 } },
      geometry: { type: 'block', size: [1, 0.1, 0.1], divisions: [1, 1, 1], cell: 'hex8' },
      regions: { all: 'one' },
      supports: [
        { on: { x: 0 }, x: 0 },
        { on: 'all', y: 0, z: 0 },
      ],
      analysis: { type: 'frequencies', modes: 1 },
      study: {
        type: 'convergence',
        inputs: [{ path: 'geometry.divisions.0', values: [4, 6, 10] }],
        outputs: 'frequencies.0',
      },
    });
    const [finest, extrapolated] = valueOf(result, 'frequencies.0');
    expect(columnOf(result, 'convergence', 'order')[0]).toBeCloseTo(2, 1);
    expect(Math.abs(extrapolated - 1)).toBeLessThan(0.02 * Math.abs(finest - 1));
  });
});

describe('calibration', () => {
  const TRUE = { E1: 230000, E2: 15000, nu12: 0.2, G12: 18000, nu23: 0.35 };
  const cell = (carbon, study) => ({
    weft: 1,
    units: 'mm',
    materials: { epoxy: { E: 3500, nu: 0.35 }, carbon },
    geometry: {
      type: 'microstructure',
      pattern: { type: 'fibres', arrangement: 'square', fraction: 0.6, diameter: 1 },
      resolution: 8,
    },
    regions: { matrix: 'epoxy', fibre: 'carbon' },
    analysis: { type: 'homogenize' },
    study,
  });

  test('recovers five constants of a fibre from those of its ply', async () => {
    const exact = await solveHere(cell(TRUE));
    const targets = [
      'youngsModuli.0',
      'youngsModuli.2',
      'shearModuli.0',
      'shearModuli.2',
      'stiffness.0.2',
    ].map((output) => {
      const [key, ...indices] = output.split('.');
      return { output, value: indices.reduce((value, i) => value[i], valueOf(exact, key)) };
    });
    const inputs = Object.keys(TRUE).map((key) => ({ path: `materials.carbon.${key}` }));
    const result = await study(
      cell(
        { E1: 150000, E2: 30000, nu12: 0.3, G12: 8000, nu23: 0.2 },
        { type: 'calibration', inputs, targets },
      ),
    );
    expect(result.converged).toBe(true);
    for (const [key, value] of Object.entries(TRUE))
      expect(valueOf(result, `materials.carbon.${key}`)[0] / value).toBeCloseTo(1, 4);
  });

  test('recovers a yield stress and a hardening from a measured curve', async () => {
    const stressAt = (strain) => Math.min(2e5 * strain, 300 + (strain - 0.0015) * ((2e5 * 4000) / 204000));
    const rows = [0.0005, 0.001, 0.003, 0.006, 0.01].map((strain) =>
      `${100 * strain};${stressAt(strain)}`.replaceAll('.', ','),
    );
    const model = {
      weft: 1,
      units: 'mm',
      materials: { steel: { E: 2e5, nu: 0.3, yieldStress: 420, isotropicHardening: 1000 } },
      analysis: { type: 'materialPoint', material: 'steel', path: [{ strain: { xx: 0.01 }, steps: 20 }] },
      study: {
        type: 'calibration',
        inputs: ['yieldStress', 'isotropicHardening'].map((key) => ({ path: `materials.steel.${key}` })),
        curve: { output: 'stressStrain', file: 'test.csv', columns: ['strain', 'stress'] },
      },
    };
    const result = await study(model, { 'test.csv': ['Strain (%);Stress (MPa)', ...rows].join('\n') });
    expect(valueOf(result, 'materials.steel.yieldStress')[0]).toBeCloseTo(300, 2);
    expect(valueOf(result, 'materials.steel.isotropicHardening')[0]).toBeCloseTo(4000, 0);
  });

  test('says what the measurements do not determine, and where a bound stops it', async () => {
    const targets = [
      { output: 'strain.xx', value: 1e-3 },
      { output: 'A.xx.xx', value: 1e5 },
    ];
    const warningsOf = async (...inputs) =>
      (await study(ply({ type: 'calibration', inputs, targets }))).warnings.join();
    expect(await warningsOf({ path: E1 }, { path: 'materials.carbon.G12' })).toMatch(
      /hardly determine materials.carbon.G12:/,
    );
    expect(await warningsOf({ path: E1, maximum: '150 GPa' })).toMatch(
      /bound of materials.carbon.E1.*misses the measured/,
    );
  });
});

test.each([
  [
    { type: 'grid', inputs: [{ path: 'materials.carbn.E1', values: [1] }] },
    /no number of the model. Did you mean "materials.carbon.E1"/,
  ],
  [
    { type: 'grid', inputs: [{ path: 'laminate.layers.1.thickness', values: [1] }] },
    /no number of the model/,
  ],
  [{ type: 'grid', inputs: [{ path: 'laminate.layers.0.material', values: [1] }] }, /no number of the model/],
  [{ type: 'grid', inputs: [{ path: E1, model: 'other', values: [1] }] }, /not linked to "other"/],
  [
    { type: 'grid', inputs: [E1, E1].map((path) => ({ path, values: [1] })) },
    /an input of the study already/,
  ],
  [
    { type: 'grid', inputs: [E1, THICKNESS].map((path) => ({ path, from: 1, to: 2, count: 1000 })) },
    /the limit is 100000/,
  ],
  [grid(['3 mm']), /a length, but a stress/],
  [grid([-1, -2]), /no case that can run/],
  [grid([1e5], { outputs: 'strian.xx' }), /no result "strian.xx". Did you mean "strain.xx"/],
  [{ type: 'convergence', inputs: [{ path: THICKNESS, values: [1, 2, 3] }] }, /from coarse to fine/],
  [{ type: 'calibration', inputs: [{ path: E1 }], targets: [{ output: 'strain', value: 1 }] }, /is a list/],
])('the study %j is refused', async (settings, message) => {
  await expect(study(ply(settings))).rejects.toThrow(message);
});

describe('in child processes', () => {
  const many = grid(Array.from({ length: 40 }, (_, i) => 1e5 + i));

  test('cases run side by side only within the memory that is free', async () => {
    for (const [free, busiest] of [
      [1e12, 2],
      [1, 1],
    ]) {
      const pool = new CasePool(load(ply(many)), { cores: 2, freeMemory: () => free });
      await pool.run([[1e5], [2e5], [3e5]], () => {});
      expect(childrenOf(process.pid)).toHaveLength(busiest);
      await pool.end();
    }
    expect(childrenOf(process.pid)).toEqual([]);
  });

  test('a study that is cancelled, after a crash, resumes with what is left', async () => {
    const journal = fileJournal(join(scratchFolder(), 'cases.jsonl'));
    const cancel = new AbortController();
    function onProgress({ stage }) {
      if (stage.startsWith('5 of')) process.kill(childrenOf(process.pid)[0], 'SIGTERM');
      if (stage.startsWith('10 of')) cancel.abort();
    }
    const first = await runAll(
      load(ply(many)),
      { threads: 1, onProgress, signal: cancel.signal },
      { journal },
    );
    expect(first.outcome.status).toBe('cancelled');
    const statuses = columnOf(first.outcome.result, 'cases', 'status');
    expect(statuses.slice(4, 11)).toEqual(['done', 'crashed', 'done', 'done', 'done', 'done', 'cancelled']);
    const { outcome } = await runAll(load(ply(many)), {}, { journal });
    expect(outcome.result.converged).toBe(true);
    expect(journal.read()).toHaveLength(10 + 31);
  });

  test('weft run resumes from its folder, even if the last line was cut short', () => {
    const folder = scratchFolder();
    const words = ['run', writeModels(folder, { 'ply.yaml': ply(many) }), '--json', '--out', folder];
    const first = weft(...words);
    const journal = join(folder, 'cases.jsonl');
    writeFileSync(journal, readFileSync(journal).subarray(0, -20));
    expect(weft(...words)).toMatchObject({
      status: 0,
      stdout: first.stdout,
      stderr: expect.stringContaining('39 of them from before'),
    });
  });

  test('a project keeps the cases that a wider study can use', async () => {
    const { call, run } = await openWorkbench(join(scratchFolder(), 'study.weft'));
    const id = await call('createItem', {
      kind: 'model',
      name: 'Ply',
      text: JSON.stringify(ply(grid([1e5, 2e5]))),
    });
    expect((await call('suggestNames', { id })).inputs).toContain(THICKNESS);
    await run(id);
    await call('saveText', { id, text: JSON.stringify(ply(grid([1e5, 2e5, 3e5]))) });
    expect((await run(id)).log).toContain('2 of 3 cases, 2 of them from before');
  });
});

test.each([
  [
    '',
    'Weft has started task 0.\nslurmstepd: error: Detected 1 oom_kill event in StepId=7.batch.',
    'out of memory',
  ],
  [
    '',
    'Weft has started task 0.\n*** JOB 7 ON n1 CANCELLED AT 12:00 DUE TO NODE FAILURE, SEE SLURMCTLD LOG FOR DETAILS ***',
    'node failed',
  ],
  [
    '',
    'Weft has started task 0.\n*** JOB 7 ON n1 CANCELLED AT 12:00 DUE TO JOB REQUEUE ***\nWeft has started task 0.',
    'killed',
  ],
  [
    'killed',
    'Weft has started task 0.\n*** JOB 7 ON n1 CANCELLED AT 12:00 DUE TO TIME LIMIT ***',
    'timed out',
  ],
  ['', '', 'failed'],
])('a task that Slurm has forgotten is known by its files: %j, %j', (end, log, status) => {
  expect(taskState(end, log, undefined, false).status).toBe(status);
});
