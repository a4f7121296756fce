// The explicit solver with ordinary materials.
import {
  blockModel,
  compareNumber,
  valueOf,
  type Comparison,
  type VerificationCase,
} from '../../verification.ts';
import {
  CLOSED,
  CUBE,
  SQUARE,
  lastField,
  oneElement,
  seriesOf,
  symmetry,
  valueAt,
  within,
} from './verify-models.ts';

const method = 'explicit';
const [E, density] = [200e3, 8e-9];
const speed = Math.sqrt(E / density);
const bar = (cells: number) => ({ ...SQUARE, size: [cells, 1], divisions: [cells, 1] });
const tip = (direction: string) => ({ on: 'xmax', direction });

const HOLED = { type: 'holedPlate', radius: 1, grading: 2 };
const PATCHES = {
  hex8: { ...HOLED, size: [3, 2, 1], divisions: [3, 3, 1] },
  'quad4 in plane stress': { ...HOLED, size: [3, 2], divisions: [3, 3], plane: 'stress' },
  'quad4 in plane strain': { ...HOLED, size: [3, 2], divisions: [3, 3], plane: 'strain' },
  triangle3: { type: 'block', size: [3, 2], divisions: [3, 2], cell: 'triangle3', plane: 'strain' },
  wedge6: { type: 'block', size: [3, 2, 1], divisions: [2, 2, 2], cell: 'wedge6' },
  tet4: { type: 'block', size: [3, 2, 1], divisions: [2, 2, 1], cell: 'tet4' },
};

export const cases: VerificationCase[] = [
  {
    method,
    name: 'Patch test: a pressure that follows all faces gives the same true stress everywhere',
    async compare(run) {
      const pressure = 5000;
      const amplitude = [
        [0, 0],
        [20 / speed, 1],
      ];
      const comparisons: Comparison[] = [];
      for (const [name, geometry] of Object.entries(PATCHES)) {
        const dimensions = geometry.size.length;
        const faces = [
          'xmax',
          'ymax',
          ...(dimensions === 3 ? ['zmax'] : []),
          ...('radius' in geometry ? ['hole'] : []),
        ];
        const loads = faces.map((on) => ({ type: 'pressure', on, value: pressure, amplitude }));
        const analysis = { type: 'explicit', duration: 150 / speed, damping: 0.5 * speed, frames: 1 };
        const model = blockModel({ E, nu: 0.3, density }, geometry, {
          supports: symmetry(dimensions),
          loads,
          analysis,
        });
        const result = await run(model, { fields: true });
        const [xx, yy, , , , xy] = lastField(result, 'stress');
        // A pressure on an edge acts on the thickness that it had at first.
        const thickness = dimensions === 2 ? Math.sqrt(1 + 2 * lastField(result, 'strain')[2][0]) : 1;
        const errors = [...xx, ...yy].map((stress) => stress * thickness + pressure).concat(xy);
        comparisons.push(
          within(
            `${name}: largest error of stress`,
            Math.max(...errors.map(Math.abs)),
            0,
            1e-5 * pressure,
            CLOSED,
          ),
        );
      }
      return comparisons;
    },
  },
  {
    method,
    name: 'A smooth wave in a bar converges at second order',
    async compare(run) {
      const errors = [];
      for (const cells of [100, 200]) {
        const stress = 1e-7 * E;
        const duration = cells / speed;
        const loads = [{ type: 'traction', on: 'xmin', value: [stress, 0] }];
        const monitor = { on: { x: cells / 2 }, direction: 'x' };
        const analysis = {
          type: 'explicit',
          duration,
          increment: 0.5 / speed,
          transition: 'smooth',
          monitor,
        };
        const result = await run(blockModel({ E, nu: 0, density }, bar(cells), { loads, analysis }));
        // The integral of the smooth ramp over its first half is 5 / 64.
        errors.push(valueOf<number>(result, 'peakDisplacement') / ((5 / 64) * (stress / E) * cells) - 1);
      }
      return [
        within('error of the displacement with 200 elements', errors[1], 0, 1e-3, CLOSED),
        within('order', Math.log2(errors[0] / errors[1]), 2, 0.1, CLOSED),
      ];
    },
  },
  {
    method,
    name: 'A plastic bar strikes a wall: the stress behind the two waves',
    async compare(run) {
      const [yieldStress, H, velocity] = [100, 20_000, 5000];
      const analysis = { type: 'explicit', duration: 150 / speed, frames: 1 };
      const rest = {
        supports: [{ on: 'xmin', x: 0 }],
        initialVelocity: [{ value: [-velocity, 0] }],
        analysis,
      };
      const material = { E, nu: 0, density, yieldStress, isotropicHardening: H };
      const result = await run(blockModel(material, { ...bar(200), size: [200, 0.25] }, rest));
      const late = seriesOf(result, 'reactionHistory').y.slice(-400);
      const plasticSpeed = Math.sqrt((E * H) / (E + H) / density);
      const expected = yieldStress + density * plasticSpeed * (velocity - yieldStress / (density * speed));
      const mean = late.reduce((sum, force) => sum + force) / late.length / 0.25;
      return [compareNumber('stress on the wall', mean, expected, 0.01, CLOSED)];
    },
  },
  {
    method,
    name: 'A cantilever two elements deep bends through a large angle',
    async compare(run) {
      const [length, I] = [20, 1 / 12];
      const omega = (3.516 * speed * Math.sqrt(I)) / length ** 2;
      const analysis = {
        type: 'explicit',
        duration: 10 / omega,
        damping: 2 * omega,
        frames: 1,
        monitor: tip('y'),
      };
      const loads = [{ type: 'force', on: 'xmax', value: [0, (E * I) / length ** 2, 0] }];
      const comparisons: Comparison[] = [];
      for (const cell of [SQUARE, CUBE]) {
        const geometry = {
          ...cell,
          size: cell.size.with(0, length),
          divisions: [20, 2, 1].slice(0, cell.size.length),
        };
        const rest = { supports: [{ on: 'xmin', fixed: true }], loads, analysis };
        const { y } = seriesOf(await run(blockModel({ E, nu: 0, density }, geometry, rest)), 'response');
        comparisons.push(
          compareNumber(
            `${cell.cell}: deflection over length`,
            y.at(-1)! / length,
            0.30172,
            0.01,
            'the elastica',
          ),
        );
      }
      return comparisons;
    },
  },
  {
    method,
    name: 'Mixed hardening, pulled by 20 % and pushed back',
    async compare(run) {
      const [yieldStress, H, kinematic] = [250, 400, 600];
      const material = { E, nu: 0.3, yieldStress, isotropicHardening: H, kinematicHardening: kinematic };
      const amplitude = [
        [0, 0],
        [0.5, 1],
        [1, 0],
      ];
      const pulled = (yieldStress + (H + kinematic) * Math.log(1.2)) / (1 + (H + kinematic) / E);
      const forward = Math.log(1.2) - pulled / E;
      const pushed = -(yieldStress + 2 * H * forward) / (1 + (H + kinematic) / E);
      const comparisons: Comparison[] = [];
      for (const cell of [SQUARE, CUBE]) {
        const supports = [...symmetry(cell.size.length), { on: 'xmax', x: 0.2, amplitude }];
        const force = seriesOf(
          await oneElement(run, material, cell, { supports }),
          'reactionHistory',
          'xmin, along x',
        );
        comparisons.push(
          compareNumber(
            `${cell.cell}: Kirchhoff stress at 20 %`,
            -1.2 * valueAt(force, 0.499),
            pulled,
            2e-3,
            CLOSED,
          ),
          compareNumber(`${cell.cell}: stress back at 0`, -force.y.at(-1)!, pushed, 2e-3, CLOSED),
        );
      }
      return comparisons;
    },
  },
];
