import {
  columnOf,
  compareNumber,
  valueOf,
  type RunModel,
  type VerificationCase,
} from '../../verification.ts';
import { lawCases } from './verify-laws.ts';
import {
  ELASTIC,
  INDEPENDENT,
  METHOD as method,
  SPLITTING,
  WIRE,
  beamModel,
  lintel,
  plates,
} from './verify-models.ts';

const WIRE_AREA = (Math.PI * 7 ** 2) / 4;

/** A slab so wide that it does not shorten. */
function rigidRelease(force: number, diameter: number, references: number[]): VerificationCase {
  const [cover, E, length] = diameter === 7 ? [45, 2e5, 500] : [35, 1.95e5, 1400];
  return {
    method,
    name: `release of ${force / 1000} kN in rigid concrete`,
    slow: force !== 26_250,
    async compare(run) {
      const tendon = { force, diameter, cover };
      const parts = { concrete: ELASTIC, steel: { ...WIRE, E }, size: [length, 1e5, 100], tendon };
      const result = await run(beamModel(parts, { spacing: 12.5, bond: SPLITTING }));
      return [
        ['bedStress', 'stress before losses (MPa)', 1e-4] as const,
        ['cooling', 'cooling (K)', 1e-4] as const,
        ['endSlip', 'end slip (mm)', 0.03] as const,
        ['transferLength', 'transfer length (mm)', 0.03] as const,
      ].map(([key, name, tolerance], i) =>
        compareNumber(name, columnOf(result, 'tendons', key)[0], references[i], tolerance, INDEPENDENT),
      );
    },
  };
}

const prism: VerificationCase = {
  method,
  name: 'centred wire in a prism',
  async compare(run) {
    const parts = { concrete: ELASTIC, size: [800, 100, 100], tendon: { force: 26_250, cover: 45 } };
    const result = await run(beamModel(parts, { spacing: 20, bond: SPLITTING }), { fields: true });
    const [stresses] = result.datasets
      .at(-1)!
      .frames[0].fields.find(({ key }) => key === 'stress')!.components;
    const force = valueOf<number>(result, 'prestressingForce');
    return [
      compareNumber('force (N)', force, 25_571, 0.01, INDEPENDENT),
      compareNumber('its loss (N)', 26_250 - force, 26_250 - 25_571, 0.01, INDEPENDENT),
      compareNumber('concrete stress (MPa)', stresses[stresses.length / 2], -2.557, 0.01, INDEPENDENT),
      compareNumber(
        'peak bond stress (MPa)',
        columnOf(result, 'bond', 'peakStress')[0],
        29.1043,
        1e-4,
        INDEPENDENT,
      ),
      {
        quantity: 'sum of bond and other internal forces, over their sizes',
        computed: result.checks.find(({ label }) => label.startsWith('Bond'))!.value,
        reference: 0,
        tolerance: 1e-13,
        source: 'action and reaction',
      },
    ];
  },
};

/** Of a span of 1000 and a section of 100 x 100, under a uniform load, with next to no steel. */
async function flexibility(run: RunModel, spacing: number): Promise<number> {
  const parts = { concrete: ELASTIC, size: [1100, 100, 100], tendon: { diameter: 1, prestrain: 0 } };
  const analysis = {
    supports: [50, 1050].map((at) => ({ at, width: 100 })),
    loads: [{ at: 550, width: 1000 }],
    selfWeight: false,
    largestDeflection: 0.1,
    duration: 0.12,
    bond: { ...SPLITTING, strength: 1 },
    spacing,
  };
  const result = await run(beamModel(parts, analysis));
  return valueOf<number>(result, 'deflection') / valueOf<number>(result, 'highestLoad');
}

const convergence: VerificationCase = {
  method,
  name: 'elastic bending on finer particles',
  slow: true,
  async compare(run) {
    const found = [await flexibility(run, 25), await flexibility(run, 12.5), await flexibility(run, 6.25)];
    const order = Math.log2((found[0] - found[1]) / (found[1] - found[2]));
    // The mean of the deflection, in bending and in shear.
    const expected = 1e9 / (120 * 29_000 * (1e8 / 12)) + 1e3 / (12 * (5 / 6) * (29_000 / 2.44) * 1e4);
    return [
      compareNumber('order of convergence', order, 2, 0.15, 'linear completeness'),
      compareNumber('deflection per load (mm/N)', found[2], expected, 0.02, "Timoshenko's beam"),
    ];
  },
};

/**
 * The lintel's failure load by a rectangular block, 0.8 x deep, at a top strain of 0.0035. The wires have yielded, and
 * harden by 200 MPa over a plastic strain of 0.05.
 */
function blockLoad(): number {
  let [stress, x] = [1470, 0];
  for (let i = 0; i < 20; i++) {
    x = (2 * WIRE_AREA * stress) / (0.8 * 120 * 45.49);
    const strain = 35_000 / (WIRE_AREA * 2e5) + (0.0035 * (155 - x)) / x;
    stress = 1470 + (200 * (strain - stress / 2e5)) / 0.05;
  }
  const weight = 2.4e-9 * 9806.65 * 120 * 200;
  return (2 * WIRE_AREA * stress * (155 - 0.4 * x) - (weight * (2100 ** 2 - 300 ** 2)) / 8) / 400;
}

function failureCase(name: string, analysis: object): VerificationCase {
  return {
    method,
    name: `lintel to failure, ${name}`,
    slow: true,
    async compare(run) {
      const result = await run(lintel(analysis));
      const [failure, sections] = ['failureLoad', 'sectionLoad'].map((key) => valueOf<number>(result, key));
      return [
        compareNumber('failure load (N)', failure, sections, 0.15, 'section analysis'),
        compareNumber(
          'load by section analysis (N)',
          sections,
          blockLoad(),
          0.01,
          'rectangular stress block',
        ),
      ];
    },
  };
}

const continuous: VerificationCase = {
  method,
  name: 'elastic beam over two spans',
  slow: true,
  async compare(run) {
    const parts = { concrete: ELASTIC, size: [3060, 100, 100], tendon: { diameter: 1, prestrain: 0 } };
    const analysis = {
      supports: plates(30, 1530, 3030),
      loads: plates(780, 2280),
      selfWeight: false,
      largestDeflection: 0.1,
      bond: { ...SPLITTING, strength: 1 },
      spacing: 25,
    };
    const result = await run(beamModel(parts, analysis));
    const share = valueOf<number[]>(result, 'reactions')[1] / valueOf<number>(result, 'highestLoad');
    return [compareNumber('share of the middle support', share, 11 / 16, 0.01, 'beam theory')];
  },
};

export const cases: VerificationCase[] = [
  ...lawCases,
  rigidRelease(26_250, 7, [682.09, -341.05, 0.1109, 89.2]),
  rigidRelease(11_250, 7, [292.33, -146.16, 0.0412, 81.7]),
  rigidRelease(80_000, 12, [707.36, -362.75, 0.863, 378]),
  prism,
  convergence,
  continuous,
  failureCase('particles 25 mm apart', { spacing: 25 }),
  failureCase('particles 20 mm apart', { spacing: 20 }),
  failureCase('particles 20 mm apart and half as fast', { spacing: 20, duration: 0.43 }),
  failureCase('particles 12.5 mm apart', { spacing: 12.5 }),
  failureCase('with a scatter of 0.2', { scatter: {} }),
];
