// The models of the verification cases.
import type { Result } from '../../results.ts';
import { blockModel, columnOf, type Comparison } from '../../verification.ts';
import { interpolate } from './turning-points.ts';

export const method = 'cohesive-interface-3d';
export const PAPER = 'Segurado and LLorca (2004)';
export const INDEPENDENT = 'independent calculation';

export const NEEDLEMAN = { type: 'needleman', strength: 500, criticalOpening: 1e-4, shearRatio: 1 };
export const BILINEAR = {
  type: 'bilinear',
  strength: 30,
  energy: 0.3,
  shearStrength: 50,
  shearEnergy: 0.9,
  exponent: 1.6,
};

export function compareRange(
  quantity: string,
  computed: number,
  [low, high]: number[],
  source: string,
): Comparison {
  return { quantity, computed, reference: (low + high) / 2, tolerance: (high - low) / 2, source };
}

/** One column of the steps where another, which must rise, has a value: by the cubic through the nearest four. */
export function alongPath(result: Result, wanted: string, given: string, at: number): number {
  const [knots, values] = [given, wanted].map((key) => columnOf(result, 'steps', key));
  const after = knots.findIndex((knot) => knot >= at);
  const first = after < 0 ? knots.length - 4 : Math.min(knots.length - 4, Math.max(0, after - 2));
  return interpolate(knots.slice(first, first + 4), values.slice(first, first + 4), at);
}

/** A bar along x, a quarter as wide as it is long, with an interface in its middle. Its end is moved along `motion`. */
export function bar(E: number, length: number, law: object, motion: number[], analysis: object = {}): object {
  const [x, y, z] = motion;
  const geometry = { size: [length, length / 4, length / 4], divisions: [2, 1, 1], cell: 'tet10' };
  const direction = x === 0 ? 'y' : 'x';
  return blockModel({ E, nu: 0 }, geometry, {
    interfaces: [{ on: { x: length / 2 }, law }],
    supports: [
      { on: 'xmin', fixed: true },
      { on: 'xmax', x, y, z },
    ],
    analysis: {
      type: 'cohesive',
      largeDeformation: false,
      monitor: { on: 'xmax', direction, until: x || y },
      ...analysis,
    },
  });
}

/** Evenly spaced in the logarithm of the plastic strain, from 0 to about 2. */
function flowCurve(stressAt: (strain: number) => number, points: number): number[][] {
  const strains = Array.from({ length: points }, (_, i) => 2e-5 * 1e5 ** (i / (points - 1)));
  return [0, ...strains].map((strain) => [strain, stressAt(strain)]);
}

export function sphereInSteel(divisions: number, particle: 'steel' | 'rigid'): object {
  const law = { type: 'needleman', strength: 1200, criticalOpening: 0.01, shearRatio: 10 };
  const bonded = particle === 'steel';
  return {
    weft: 1,
    units: 'mm',
    materials: {
      steel: { E: 200e3, nu: 0.3, flowCurve: flowCurve((strain) => 400 * (1 + 500 * strain) ** 0.1, 100) },
      rigid: { E: 200e6, nu: 0.2 },
    },
    geometry: { type: 'sphereInCylinder', diameter: 2, cylinderDiameter: 8, cylinderHeight: 8, divisions },
    regions: { matrix: 'steel', particle },
    interfaces: bonded ? [] : [{ between: ['matrix', 'particle'], law }],
    analysis: {
      type: 'cohesive',
      cell: { strain: 0.088, stressRatio: 0.5 },
      control: bonded ? 'displacement' : 'opening',
    },
  };
}

export const SEVEN_SPHERES = {
  type: 'microstructure',
  pattern: { type: 'spheres', arrangement: 'random', count: 7, fraction: 0.15, diameter: 0.02, gap: 0.0007 },
  seed: 6,
  elementSize: 0.012,
  coarsening: 1.8,
} as const;

export function sevenSpheres(cracking: boolean, strain: number): object {
  const flow = flowCurve((plastic) => 400 * Math.max(plastic, 1e-5) ** 0.15, 30);
  return {
    weft: 1,
    units: 'mm',
    materials: { aluminium: { E: 70e3, nu: 0.33, flowCurve: flow }, ceramic: { E: 400e3, nu: 0.2 } },
    geometry: SEVEN_SPHERES,
    regions: { matrix: 'aluminium', particle: 'ceramic' },
    interfaces: cracking ? [{ equators: 'z', law: NEEDLEMAN }] : [],
    analysis: {
      type: 'cohesive',
      cell: { strain },
      ...(cracking ? {} : { control: 'displacement', steps: 8 }),
    },
  };
}

export const BEAM = { width: 20, arm: 2 };

/** Two arms along x, bonded at their middle plane beyond a precrack. */
export function splitBeam(
  material: object,
  length: number,
  precrack: number,
  law: object,
  rest: object,
): object {
  const { width, arm } = BEAM;
  const geometry = { size: [length, width, 2 * arm], divisions: [0.8 * length, 1, 2], cell: 'tet10' };
  return blockModel(material, geometry, {
    interfaces: [{ on: { z: arm }, precrack: { x: [0, precrack] }, law }],
    ...rest,
  });
}
