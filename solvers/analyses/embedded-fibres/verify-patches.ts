// The transfer of a constant load between fibre and solid.
import { norm } from '../../linalg/small.ts';
import type { Result } from '../../results.ts';
import {
  columnOf,
  compareNumber,
  valueOf,
  type RunModel,
  type VerificationCase,
} from '../../verification.ts';
import {
  FIELDS,
  INDEPENDENT,
  METHOD,
  PAPER,
  atLeast,
  between,
  fibreModel,
  valuesOf,
  vanishes,
} from './verify-models.ts';
import { minus, plus, times, unit } from './vectors.ts';

const [LOAD, PENALTY] = [5, 1e4];
const SHIFT = LOAD / PENALTY;
const SOURCE = `${PAPER}, section 4.1.1`;
const FIBRE = { E: 100, nu: 0 };
const NEO_HOOKE = { hyperelastic: { type: 'neoHooke', C10: 10 / 5.2, K: 10 / 1.2 } };
const HALF = times(0.35 * Math.sqrt(5), unit([1, 1, 2]));
const DIAGONAL = { type: 'line', from: minus([0.5, 0.5, 1], HALF), to: plus([0.5, 0.5, 1], 1, HALF) };
const HELIX = { type: 'helix', origin: [0.5, 0.5, 0.1], axis: [0, 0, 1], radius: 0.45, pitch: 0.6, turns: 3 };

/** Two fibres in one place, under opposite loads. */
function pair(
  course: object,
  counts: number[],
  coupling: object,
  { scale = 1, geometry = {}, large = true } = {},
): object {
  const fibres = counts.map((elements, i) => ({
    ...course,
    material: 'fibre',
    diameter: 0.1,
    elements,
    lineLoad: [0, 0, i === 0 ? LOAD : -scale * LOAD],
  }));
  const supports = [
    { on: { x: 0, y: 0, z: 0 }, fixed: true },
    { on: { x: 1, y: 0, z: 0 }, y: 0, z: 0 },
    { on: { x: 0, y: 1, z: 0 }, z: 0 },
  ];
  return fibreModel(
    { solid: large ? NEO_HOOKE : { E: 10, nu: 0.3 }, fibre: FIBRE },
    { size: [1, 1, 2], divisions: [4, 4, 7], ...geometry },
    { fibres, supports },
    { largeDeformation: large, increments: { initial: 1 }, coupling: { penalty: PENALTY, ...coupling } },
  );
}

/** Each over the shift that is expected. */
function errorsOf(result: Result, firstElements: number) {
  const { solid, fibres } = valuesOf(result, 'displacement');
  const expected = (sample: number) => [0, 0, sample <= 4 * firstElements ? SHIFT : -SHIFT];
  const worst = (errors: number[]) => (result.converged ? Math.max(...errors) / SHIFT : NaN);
  return {
    solid: worst(solid.map(({ value }) => norm(value))),
    fibres: worst(fibres.map(({ value }, i) => norm(minus(value, expected(i))))),
    curvature: worst(valuesOf(result, 'fibreCurvature').fibres.map(({ value }) => value[0])),
  };
}

async function protruding(run: RunModel, way: string, to: number[], method: string) {
  const fibre = {
    type: 'line',
    from: [0.3, 0.3, 0.4],
    to,
    material: 'fibre',
    diameter: 0.1,
    elements: 1,
    embeddedLineLoad: [0, 0, -1],
  };
  const model = fibreModel(
    { solid: { E: 10, nu: 0.3 }, fibre: FIBRE },
    { size: [1, 1, 1], divisions: [1, 1, 1] },
    { fibres: [fibre], supports: [{ on: 'all', fixed: true }] },
    { coupling: { method, penalty: PENALTY } },
  );
  const result = await run(model, FIELDS);
  const errors = valuesOf(result, 'displacement').fibres.map(({ value }) =>
    norm(plus([0, 0, 1], PENALTY, value)),
  );
  const source = `${PAPER}, section 4.1.2`;
  const inside = columnOf(result, 'layout', 'embeddedLength')[0];
  return [
    vanishes(`${method}, ${way}: error of the displacement`, Math.max(...errors), 1e-8, source),
    compareNumber(`${method}, ${way}: line load`, valueOf(result, 'largestLineLoad'), 1, 1e-8, source),
    compareNumber(
      `${method}, ${way}: reaction`,
      valueOf<number[]>(result, 'reaction')[2],
      inside,
      1e-8,
      'balance',
    ),
    compareNumber(
      `${method}, ${way}: length inside`,
      inside,
      (0.7 * norm(minus(to, fibre.from))) / 1.2,
      1e-8,
      'geometry',
    ),
  ];
}

export const cases: VerificationCase[] = [
  {
    method: METHOD,
    name: 'Patch test of two straight beams',
    async compare(run) {
      const exact = await run(pair(DIAGONAL, [5, 7], {}), FIELDS);
      const errors = errorsOf(exact, 5);
      const rough = errorsOf(await run(pair(DIAGONAL, [5, 7], { integration: 'elements' }), FIELDS), 5);
      return [
        compareNumber(
          'shift of the beams (m)',
          valueOf(exact, 'largestFibreDisplacement'),
          5e-4,
          1e-8,
          SOURCE,
        ),
        vanishes('error of the beams, over the shift', errors.fibres, 1e-8, SOURCE),
        vanishes('motion of the solid, over the shift', errors.solid, 1e-8, SOURCE),
        vanishes('curvature, over the shift (1/m²)', errors.curvature, 1e-8, SOURCE),
        vanishes(
          'gap under rigid motion: rows of D and M against kappa',
          exact.checks.at(-1)!.value,
          1e-12,
          INDEPENDENT,
        ),
        atLeast('error with integration over elements, which fails', rough.fibres, 0.01, SOURCE),
      ];
    },
  },
  {
    method: METHOD,
    name: 'Patch test in other cells and with other multipliers',
    slow: true,
    async compare(run) {
      const variants: [string, object, object][] = [
        ...['tet4', 'tet10', 'wedge6', 'wedge15', 'hex20', 'hex27'].map((cell): [string, object, object] => [
          cell,
          {},
          { cell, divisions: [3, 2, 4] },
        ]),
        ['quadratic multipliers', { order: 2 }, {}],
        ['cubic multipliers', { order: 3 }, {}],
        ['Gauss points', { method: 'gaussPoints' }, {}],
      ];
      const comparisons = [];
      for (const [name, coupling, geometry] of variants) {
        const { fibres, solid } = errorsOf(
          await run(pair(DIAGONAL, [5, 7], coupling, { geometry, large: false }), FIELDS),
          5,
        );
        comparisons.push(vanishes(`${name}: error over the shift`, Math.max(fibres, solid), 1e-8, SOURCE));
      }
      return comparisons;
    },
  },
  {
    method: METHOD,
    name: 'Patch test of two helices',
    slow: true,
    async compare(run) {
      const lengths = columnOf(await run(pair(HELIX, [23, 31], {}, { large: false })), 'layout', 'length');
      const scale = lengths[0] / lengths[1];
      const segments = await run(pair(HELIX, [23, 31], {}, { scale }), FIELDS);
      const elements = await run(pair(HELIX, [23, 31], { integration: 'elements' }, { scale }), FIELDS);
      const [fine, rough] = [segments, elements].map((result) => errorsOf(result, 23));
      return [
        compareNumber('ratio of the lengths', scale, 0.999575, 1e-6, INDEPENDENT),
        compareNumber('line load (N/m)', valueOf(segments, 'largestLineLoad'), LOAD, 0.01, SOURCE),
        between(
          'orders of magnitude from segments to elements, in the stress of the solid',
          Math.log10(
            valueOf<number>(elements, 'largestVonMises') / valueOf<number>(segments, 'largestVonMises'),
          ),
          0.5,
          1.5,
          SOURCE,
        ),
        between('the same in the curvature', Math.log10(rough.curvature / fine.curvature), 0.5, 1.5, SOURCE),
      ];
    },
  },
  {
    method: METHOD,
    name: 'A beam that leaves the solid',
    async compare(run) {
      const comparisons = [];
      for (const method of ['mortar', 'gaussPoints']) {
        comparisons.push(...(await protruding(run, 'through a face', [1.5, 0.6, 0.7], method)));
        comparisons.push(...(await protruding(run, 'through an edge', [1.5, 1.5, 0.7], method)));
      }
      return comparisons;
    },
  },
];
