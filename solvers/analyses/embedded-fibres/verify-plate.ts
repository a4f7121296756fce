// A plate of two plies at +45 and -45 degrees, which twists when it is pulled.
import { apply, inverse, tabulate, weightedSum } from '../../linalg/small.ts';
import type { Result } from '../../results.ts';
import { columnOf, compareNumber, probe, type VerificationCase } from '../../verification.ts';
import { FIELDS, INDEPENDENT, METHOD, PAPER, fibreModel } from './verify-models.ts';

const [MATRIX, NU, FIBRE] = [10, 0.3, 1000];
const [THICKNESS, RADIUS, TRACTION] = [0.04, 0.0045, 0.0025];
/** For a quarter of the volume. */
const SPACING = (8 * Math.PI * RADIUS ** 2) / THICKNESS;

/** One layer of bricks with incompatible modes stands in for the paper's solid shells. */
function plate(traction: number, analysis = {}): object {
  const h = THICKNESS;
  const fibres = [45, -45].map((angle) => ({
    ...{
      type: 'ply',
      origin: [0, 0, (h * angle) / 180],
      along: [2, 0, 0],
      across: [0, 1, 0],
      angle,
      spacing: SPACING,
    },
    ...{ material: 'fibre', diameter: 2 * RADIUS, elementLength: 0.236 },
  }));
  return fibreModel(
    { solid: { E: MATRIX, nu: NU }, fibre: { E: FIBRE, nu: 0 } },
    { size: [2, 1, h], divisions: [24, 12, 1], origin: [0, 0, -h / 2] },
    {
      regions: { all: { material: 'solid', element: 'incompatible' } },
      fibres,
      supports: [
        { on: 'xmin', x: 0, z: 0 },
        { on: { x: 0, y: 0.5, z: h / 2 }, y: 0 },
      ],
      loads: [{ type: 'traction', on: 'xmax', value: [traction, 0, 0] }],
    },
    { coupling: { penalty: 1000 }, ...analysis },
  );
}

/** Strains and curvatures: the whole matrix, with the fibres' stretching and their own bending. */
function laminateTheory(): number[] {
  const Q = [
    [1, NU, 0],
    [NU, 1, 0],
    [0, 0, (1 - NU) / 2],
  ];
  const moments = [THICKNESS, THICKNESS ** 3 / 12];
  const matrix = tabulate(6, 6, (i, j) =>
    i < 3 === j < 3 ? Q[i % 3][j % 3] * moments[Math.floor(i / 3)] : 0,
  );
  const rows = [1, -1].flatMap((side) => {
    const along = [0.5, 0.5, side / 2];
    return [
      [...along, ...along.map((x) => (x * side * THICKNESS) / 4)],
      [0, 0, 0, ...along.map((x) => (x * RADIUS) / 2)],
    ];
  });
  const fibres = rows.map((row) => tabulate(6, 6, (i, j) => row[i] * row[j]));
  const perWidth = (FIBRE * Math.PI * RADIUS ** 2) / SPACING;
  const stiffness = weightedSum([matrix, ...fibres], [MATRIX / (1 - NU ** 2), ...fibres.map(() => perWidth)]);
  return apply(inverse(stiffness), [TRACTION * THICKNESS, 0, 0, 0, 0, 0]);
}

/** The mid-plane's two strains and its twist, between gauges about the centre. */
function gauged(result: Result): number[] {
  const at = (k: number, x: number, y: number) =>
    (probe(result, 'displacement', k, [x, y, 1]) + probe(result, 'displacement', k, [x, y, -1])) / 2;
  const d = 1 / 6;
  const [left, right, low, high] = [1 - d, 1 + d, 0.5 - d, 0.5 + d];
  return [
    (at(0, right, 0.5) - at(0, left, 0.5)) / (2 * d),
    (at(1, 1, high) - at(1, 1, low)) / (2 * d),
    -(at(2, right, high) - at(2, right, low) - at(2, left, high) + at(2, left, low)) / (2 * d * d),
  ];
}

export const cases: VerificationCase[] = [
  {
    method: METHOD,
    name: 'Plate with plies at ±45°',
    slow: true,
    async compare(run) {
      const [along, across, , , , twist] = laminateTheory();
      const result = await run(plate(TRACTION), FIELDS);
      const measured = gauged(result);
      const source = 'laminate theory';
      return [
        compareNumber(
          'fibres in a ply',
          columnOf(result, 'layout', 'fibres')[0],
          167,
          0,
          `${PAPER}, remark 4.2`,
        ),
        compareNumber('laminate theory: strain along', along, 2.057e-4, 5e-4, INDEPENDENT),
        compareNumber('laminate theory: strain across', across, -1.193e-4, 5e-4, INDEPENDENT),
        compareNumber('laminate theory: twist (1/m)', Math.abs(twist), 7.63e-3, 1e-3, INDEPENDENT),
        // The theory has neither the free edges nor the clamp.
        compareNumber('strain along', measured[0], along, 0.05, source),
        compareNumber('strain across', measured[1], across, 0.05, source),
        compareNumber('twist (1/m)', measured[2], twist, 0.05, source),
      ];
    },
  },
];
