import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { loadPathKeys } from '../../homogenization/nonlinear/load-path.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { resolveCylinder } from './layers.ts';
import { method } from './method.ts';

const MOST_LAYERS = 100;

function shape(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const name = z.union([z.string(), z.number()]).transform(String).meta({ choices: 'materials' });
  const material = field(
    'Material',
    'One of the materials. Its axis 1 runs along the fibre, which is z.',
    name,
  );
  return {
    materials: materialsSchema(reading),
    fibre: field(
      'Fibre',
      'Its layers, from the axis outwards.',
      z
        .array(object({ material, radius: field('Radius', 'The outer one of this layer.', length) }))
        .min(1)
        .max(MOST_LAYERS),
    ),
    coatings: optional(
      'Coatings',
      'From the fibre outwards. They take their room from the matrix.',
      z
        .array(object({ material, thickness: field('Thickness', 'Of this coating.', length) }))
        .max(MOST_LAYERS),
    ),
    matrix: field('Matrix', 'The material around the fibres.', name),
    fraction: field(
      'Fraction',
      'The share of the volume that the fibres take, without their coatings.',
      quantity(reading, 'none', { atLeast: 1e-4, atMost: 0.9 }),
    ),
    analysis: object({
      type: z.literal('concentricCylinder'),
      ...loadPathKeys(reading),
      embedding: field(
        'Embedding',
        "What surrounds the cell: a composite of the fibre's outer material and the matrix, or nothing.",
        z.enum(['moriTanaka', 'none']).default('moriTanaka'),
      ),
      outerRadius: optional('Outer radius', "Of the embedding. 20 times the cell's by default.", length),
      rings: field(
        'Rings',
        'Into which the pointwise solution divides a layer that can flow.',
        z.int().min(2).max(1000).default(100),
      ),
      resolvedCell: optional(
        'Resolved cell',
        'Also takes a finite-element cell of this array along the path, as a cross-check.',
        z.enum(['hexagonal', 'square']),
      ),
    }),
  };
}

export type CylinderModel = ModelOf<ReturnType<typeof shape>>;

export const concentricCylinder: Analysis<ReturnType<typeof shape>> = {
  type: 'concentricCylinder',
  title: 'Concentric cylinders',
  shape,
  validate: resolveCylinder,
  ownPicture: true,
  method,
  family: 'Nonlinear materials',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
