import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { barsSchema, reinforcedKeys } from '../../sections/schema.ts';
import { materialsSchema } from './materials.ts';
import { method } from './method.ts';
import { validate } from './validate.ts';

const MOST_PLATES = 20;

function sectionSchema(reading: Reading) {
  const cover = optional(
    'Cover',
    'For the bond law. By default from its surface to the nearest face.',
    quantity(reading, 'length', { above: 0 }),
  );
  const tendons = barsSchema(reading, {
    force: optional(
      'Force in the bed',
      'Of each, before release. Give this, the effective prestress or the prestrain.',
      quantity(reading, 'force', { above: 0 }),
    ),
    prestress: optional(
      'Effective prestress',
      'Its stress in the middle of the weightless beam, after release.',
      quantity(reading, 'stress', { above: 0 }),
    ),
    prestrain: optional(
      'Prestrain',
      'Its strain before release.',
      quantity(reading, 'none', { atLeast: 0, atMost: 0.05 }),
    ),
    debonded: optional(
      'Debonded length',
      'At each end, in a sleeve.',
      quantity(reading, 'length', { atLeast: 0 }),
    ),
    cover,
  });
  return object({
    shapes: reinforcedKeys(reading).shapes,
    bars: optional('Bars', 'Straight, over the whole length.', barsSchema(reading, { cover })),
    tendons: optional('Tendons', 'Straight and pretensioned.', tendons),
  });
}

function analysisSchema(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const stress = quantity(reading, 'stress', { above: 0 });
  const plate = {
    at: field('Place', 'Of its middle, from the left end.', length),
    width: field('Width', 'Along the beam. The pressure under it is uniform.', length),
  };
  const share = field(
    'Share',
    'Its force in proportion to the others.',
    quantity(reading, 'none', { above: 0 }).prefault(1),
  );
  const plates = <Plate extends z.ZodType>(item: Plate) =>
    z.array(item).max(MOST_PLATES).meta({ layout: 'table' });
  return object({
    type: z.literal('prestressedBeam'),
    length: field('Length', 'From end to end.', length),
    supports: optional('Supports', 'Plates under the beam, free to turn and slide.', plates(object(plate))),
    loads: optional(
      'Loads',
      'Plates on top, pushed down by one press. Without them the run ends after release.',
      plates(object({ ...plate, share })),
    ),
    selfWeight: field('Self-weight', 'Acts once the beam is on supports.', z.boolean().default(true)),
    largestDeflection: optional(
      'Largest deflection',
      'The travel of the press, unless the beam fails before. A fiftieth of the longest span by default.',
      length,
    ),
    duration: optional(
      'Duration',
      'Of that travel. By default long enough for inertia to take about 2 % of the load.',
      quantity(reading, 'time', { above: 0 }),
    ),
    spacing: optional('Particle spacing', 'At most a quarter of the height. A twelfth by default.', length),
    bond: optional(
      'Bond',
      'Of all tendons and bars.',
      object({
        tensileStrength: optional(
          'Tensile strength',
          "fct of the bond law. The concrete's by default.",
          stress,
        ),
        strength: optional('Strength', "fc of the bond law, positive. The concrete's by default.", stress),
        limit: optional(
          'Largest bond stress',
          'Cuts off the splitting law, and stands in for pull-out. 5 fct by default.',
          stress,
        ),
      }),
    ),
    scatter: optional(
      'Scatter',
      'A random log-normal factor on the stress of the concrete.',
      object({
        deviation: field(
          'Standard deviation',
          'About a mean of 1.',
          quantity(reading, 'none', { atLeast: 0, atMost: 0.4 }).prefault(0.2),
        ),
        correlationLength: optional('Correlation length', 'A tenth of the height by default.', length),
        seed: field('Seed', 'Another gives another beam.', z.int().min(0).default(1)),
      }),
    ),
    stabilisation: field(
      'Stabilisation',
      'The stiffness against checkerboard patterns of the particles, as a share of E.',
      quantity(reading, 'none', { atLeast: 0.05, atMost: 2 }).prefault(0.5),
    ),
    frames: field('Frames', 'Pictures over the whole travel.', z.int().min(1).max(200).default(40)),
  });
}

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading),
    section: field('Section', 'Its shapes of one concrete, bars and tendons.', sectionSchema(reading)),
    analysis: analysisSchema(reading),
  };
}

export type BeamModel = ModelOf<ReturnType<typeof shape>>;
export type BeamInput = BeamModel['analysis'];
export type SteelGroup = NonNullable<BeamModel['section']['tendons']>[number];
export type Plate = NonNullable<BeamInput['supports']>[number];

export const prestressedBeam: Analysis<ReturnType<typeof shape>> = {
  type: 'prestressedBeam',
  title: 'Prestressed beam',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Reinforcement and fracture',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
