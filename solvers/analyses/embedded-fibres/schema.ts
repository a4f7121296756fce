// Beams embedded in a solid mesh that ignores them.
import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { SOLVERS } from '../../fem/section.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { bodyShape, incrementsSchema, monitorSchema } from '../../solids/schema.ts';
import { familySchema } from './fibre-schema.ts';
import { method } from './method.ts';
import { validate } from './validate.ts';

function couplingSchema(reading: Reading) {
  return object({
    method: field(
      'Method',
      'Mortar is recommended. The others tie Gauss points of the axis, or points of the surface, for comparison.',
      z.enum(['mortar', 'gaussPoints', 'surface']).default('mortar'),
    ),
    order: optional('Multiplier order', 'Of the mortar method; 1 by default.', z.int().min(1).max(3)),
    integration: optional(
      'Integration',
      "By default over the segments between the solid's faces. Whole elements are less accurate.",
      z.enum(['segments', 'elements']),
    ),
    points: field('Gauss points', 'On each segment or element.', z.int().min(4).max(20).default(6)),
    pointsAround: optional('Points around', 'Of the surface method; 16 by default.', z.int().min(4).max(256)),
    penalty: optional(
      'Penalty',
      "Line load per gap; 100 times the solid's stiffness by default.",
      quantity(reading, 'stress', { above: 0 }),
    ),
  });
}

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading, ['hyperelastic']),
    ...bodyShape(reading),
    fibres: field(
      'Fibres',
      'Families of fibres or bars, anywhere in the solid.',
      z.array(familySchema(reading)).min(1).max(1000),
    ),
    analysis: object({
      type: z.literal('embeddedFibres'),
      largeDeformation: field('Large deformation', 'Balances the deformed body.', z.boolean().default(false)),
      coupling: field('Coupling', 'How fibres are tied to the solid.', couplingSchema(reading).prefault({})),
      monitor: monitorSchema(reading)
        .unwrap()
        .omit({ until: true })
        .meta({ title: 'Monitor', description: 'The displacement of the solid that is plotted.' })
        .optional(),
      increments: incrementsSchema(reading),
      solver: optional('Solver', 'Automatic by default.', z.enum(SOLVERS)),
    }),
  };
}

export type FibreModel = ModelOf<ReturnType<typeof shape>>;
export type Coupling = FibreModel['analysis']['coupling'];

export const embeddedFibres: Analysis<ReturnType<typeof shape>> = {
  type: 'embeddedFibres',
  title: 'Fibres embedded in a solid',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Reinforcement and fracture',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
