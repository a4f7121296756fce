import { MovingLeastSquares } from '../../meshfree/moving-least-squares.ts';
import { seededRandom } from '../../random.ts';
import { ConcreteLaw } from './concrete-law.ts';
import { ConcretePoints } from './concrete-points.ts';
import { materialsSchema, type ConcreteInput } from './materials.ts';

export const METHOD = 'efg-fe-prestressed-concrete';
export const INDEPENDENT = 'independent calculation';

export const CONCRETE = { type: 'damagePlasticity', E: '29 GPa', density: '2400 kg/m3' };
/** Never damaged, but with the strengths of Table 2 for the bond. */
export const ELASTIC = { ...CONCRETE, damageThreshold: 0.1, plasticShare: 0 };
export const WIRE = {
  type: 'hardeningSteel',
  E: '200 GPa',
  density: '7800 kg/m3',
  yieldStress: '1470 MPa',
  strength: '1670 MPa',
  rupturePlasticStrain: 0.2,
};
/** Table 2, with a limit that never acts. */
export const SPLITTING = { tensileStrength: '2.83 MPa', strength: '44.5 MPa', limit: '100 MPa' };

export function lawOf(keys: object = {}): ConcreteLaw {
  const { one } = materialsSchema({ units: 'mm', files: new Set() }).parse({ one: { ...CONCRETE, ...keys } });
  return new ConcreteLaw(one as ConcreteInput);
}

/**
 * The largest stress along x, as a positive number, while the strain along x goes to `end` and the stress along y is
 * kept at `ratio` times that along x.
 */
export function strengthOf(law: ConcreteLaw, end: number, ratio = 0, steps = 20_000): number {
  const points = new ConcretePoints(law, 1);
  const { strains, stresses } = points;
  const { E, nu } = law.input;
  let largest = 0;
  for (let step = 1; step <= steps; step++) {
    strains[0] = (end * step) / steps;
    strains[1] += ((end / steps) * (ratio - nu)) / (1 - nu * ratio);
    for (let k = 0; k < 8; k++) {
      points.advance(1);
      strains[1] -= (stresses[1] - ratio * stresses[0]) / E;
    }
    largest = Math.max(largest, Math.abs(stresses[0]));
  }
  return largest;
}

/** Particles on a square of 10 spacings, each up to `jitter` of a spacing off its place. */
export function jitteredParticles(jitter: number) {
  const random = seededRandom(7);
  const places = Array.from({ length: 121 }, (_, i) =>
    [i % 11, Math.floor(i / 11)].map((x) => x + jitter * (2 * random() - 1)),
  );
  return { places, shapes: new MovingLeastSquares(places, [2.2, 2.2]) };
}

interface BeamParts {
  concrete?: object;
  steel?: object;
  size: number[];
  tendon: object;
}

/** A rectangle with one group of 7 mm wires, in millimetres. */
export function beamModel({ concrete = CONCRETE, steel = WIRE, size, tendon }: BeamParts, analysis: object) {
  const [length, width, height] = size;
  return {
    weft: 1,
    units: 'mm',
    materials: { concrete, steel },
    section: {
      shapes: [{ type: 'rectangle', width, height, material: 'concrete' }],
      tendons: [{ type: 'points', points: [[0, 0]], diameter: 7, material: 'steel', ...tendon }],
    },
    analysis: { type: 'prestressedBeam', length, ...analysis },
  };
}

export const plates = (...places: number[]) => places.map((at) => ({ at, width: 60 }));

/** The lintel of the example. */
export function lintel(analysis: object, concrete: object = CONCRETE) {
  const points = [-25, 25].map((y) => [y, -55]);
  return beamModel(
    {
      concrete,
      steel: { ...WIRE, rupturePlasticStrain: 0.05 },
      size: [2400, 120, 200],
      tendon: { points, force: 35_000 },
    },
    { supports: plates(150, 2250), loads: plates(950, 1450), bond: { limit: 7 }, ...analysis },
  );
}
