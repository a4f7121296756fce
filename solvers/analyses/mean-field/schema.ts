import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { TENSOR_PROPERTIES } from '../../materials/material.ts';
import { orientationSchema } from '../../materials/orientation.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { orientationTensorOf } from '../../microstructure/schema.ts';
import { field, list, object, optional, quantity, validatedBy, type Reading } from '../../model/schema.ts';
import { method } from './method.ts';
import { resolveConstituents } from './constituents.ts';

const MOST_PHASES = 100;

const materialName = z.union([z.string(), z.number()]).transform(String).meta({ choices: 'materials' });

function inclusionSchema(reading: Reading) {
  const number = quantity(reading, 'none');
  return object({
    material: field('Material', 'One of the materials, or "pore" for empty space.', materialName),
    fraction: field(
      'Fraction',
      "This phase's share of the whole volume.",
      quantity(reading, 'none', { above: 0, atMost: 1 }),
    ),
    shape: field(
      'Shape',
      'Axis 1 is the axis of a spheroid or an endless cylinder, and the normal of a layer.',
      z.enum(['sphere', 'spheroid', 'ellipsoid', 'cylinder', 'layer']).default('sphere'),
    ),
    aspectRatio: optional(
      'Aspect ratio',
      'Of a spheroid: length along axis 1 over diameter. Above 1 it is a fibre, below 1 a platelet.',
      quantity(reading, 'none', { atLeast: 1e-6, atMost: 1e6, reason: 'Beyond, use a layer or a cylinder.' }),
    ),
    semiAxes: optional(
      'Semi-axes',
      'Of an ellipsoid along axes 1, 2 and 3, or of an elliptic cylinder along 2 and 3. Only their ratios count.',
      list(quantity(reading, 'none', { above: 0 }), 2, 3),
    ),
    orientation: optional(
      'Orientation',
      'How the axes of the shape and of its material lie. It also turns a planar distribution or a tensor.',
      orientationSchema(reading),
    ),
    distribution: optional(
      'Distribution',
      'Of axis 1: aligned (the default), random in space, or planar, which is random in the plane of x and y.',
      z.enum(['aligned', 'random', 'planar']),
    ),
    orientationTensor: optional(
      'Orientation tensor',
      'In place of a distribution: the mean of p p over the axes p, as its diagonal or all of it.',
      z.union([list(number, 3), list(list(number, 3), 3)]).transform(validatedBy(orientationTensorOf)),
    ),
  });
}

function shape(reading: Reading) {
  const turnedMatrix = object({
    material: field('Material', 'One of the materials.', materialName),
    orientation: optional('Orientation', 'How the material axes lie.', orientationSchema(reading)),
  });
  return {
    materials: materialsSchema(reading),
    matrix: optional(
      'Matrix',
      'The material around the inclusions. Without one they are grains, whose fractions sum to 1.',
      z.union([materialName, turnedMatrix]),
    ),
    inclusions: field(
      'Inclusions',
      'One entry for each phase.',
      z.array(inclusionSchema(reading)).min(1).max(MOST_PHASES),
    ),
    analysis: object({
      type: z.literal('meanField'),
      properties: field(
        'Properties',
        'The effective tensors to estimate.',
        z.array(z.enum(TENSOR_PROPERTIES)).min(1).default(['stiffness']),
      ),
      scheme: optional(
        'Scheme',
        'The estimate that becomes the result: Mori-Tanaka by default, and self-consistent without a matrix.',
        z.enum(['moriTanaka', 'selfConsistent', 'differential', 'halpinTsai']),
      ),
      curvePoints: optional(
        'Curve points',
        'Of the curves against volume fraction, beyond that at 0. 10 by default; 0 leaves the curves out.',
        z.int().min(0).max(200),
      ),
      curveLimit: optional(
        'Curve limit',
        'The largest total fraction in the curves. By default 0.6, or a fifth more than that of the model.',
        quantity(reading, 'none', { above: 0, below: 1 }),
      ),
    }),
  };
}

export type MeanFieldModel = ModelOf<ReturnType<typeof shape>>;
export type Inclusion = MeanFieldModel['inclusions'][number];

export const meanField: Analysis<ReturnType<typeof shape>> = {
  type: 'meanField',
  title: 'Mean-field estimates',
  shape,
  validate: resolveConstituents,
  ownPicture: true,
  method,
  family: 'Microstructure',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
