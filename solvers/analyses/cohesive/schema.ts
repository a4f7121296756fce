import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { interfacesSchema } from '../../interfaces/schema.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { AXES } from '../../materials/voigt.ts';
import { meshGeometries } from '../../model/mesh-geometry.ts';
import { microstructureGeometry } from '../../model/microstructure-geometry.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { bodyShape, monitorSchema } from '../../solids/schema.ts';
import { cylinderGeometry } from './cylinder-cell.ts';
import { method } from './method.ts';
import { validate } from './validate.ts';

function cellSchema(reading: Reading) {
  return object({
    axis: field('Axis', 'Along which the cell is pulled.', z.enum(AXES).default('z')),
    strain: field(
      'Strain',
      'Along the axis, at which the path ends. It is logarithmic under large deformation.',
      quantity(reading, 'none', { atLeast: -1, atMost: 1 }),
    ),
    stressRatio: field(
      'Stress ratio',
      'The true stress across the axis over that along it. 0 leaves the sides free.',
      quantity(reading, 'none', { atLeast: -10, atMost: 1 }).prefault(0),
    ),
  });
}

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading),
    ...bodyShape(reading),
    geometry: z.discriminatedUnion('type', [
      ...meshGeometries(reading),
      microstructureGeometry(reading),
      cylinderGeometry(reading),
    ]),
    interfaces: interfacesSchema(reading),
    analysis: object({
      type: z.literal('cohesive'),
      cell: optional(
        'Unit cell',
        'Loads the geometry as a cell, in place of supports and loads.',
        cellSchema(reading),
      ),
      monitor: monitorSchema(reading),
      control: field(
        'Control',
        'The sum of the openings leads through snap-backs. The displacement or strain cannot.',
        z.enum(['opening', 'displacement']).default('opening'),
      ),
      openingAlong: optional(
        'Opening along',
        "The axis along which the openings are summed. By default a cell's own, and in a part that of each jump.",
        z.enum(AXES),
      ),
      largeDeformation: field(
        'Large deformation',
        'Finite strain in the solids, and interfaces that turn and stretch with them.',
        z.boolean().default(true),
      ),
      steps: field(
        'Steps',
        'The least number. More are taken where the curve bends or damage grows, in proportion to this.',
        z.int().min(4).max(1000).default(25),
      ),
      stepLimit: field('Step limit', 'The most steps to take.', z.int().min(1).max(100_000).default(5000)),
    }),
  };
}

export type CohesiveModel = ModelOf<ReturnType<typeof shape>>;

export const cohesive: Analysis<ReturnType<typeof shape>> = {
  type: 'cohesive',
  title: 'Cohesive fracture',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Reinforcement and fracture',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
