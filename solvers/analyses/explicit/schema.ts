// Fast events and cracking of a meshed body, by explicit steps at finite strain.
import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { selectionSchema } from '../../mesh/selection.ts';
import { field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { bodyShape, monitorSchema } from '../../solids/schema.ts';
import { method } from './method.ts';
import { validate } from './validate.ts';

function analysisSchema(reading: Reading) {
  const time = quantity(reading, 'time', { above: 0 });
  const point = list(quantity(reading, 'length'), 2, 3);
  const massScaling = object({
    factor: optional('Factor', 'On all masses.', quantity(reading, 'none', { atLeast: 1 })),
    increment: optional('Increment', 'Each element gets the mass that makes this increment stable.', time),
  }).refine(({ factor, increment }) => !factor !== !increment, 'needs either factor or increment.');
  return object({
    type: z.literal('explicit'),
    duration: field('Duration', 'From the undeformed state.', time),
    transition: field(
      'Transition',
      'How loads and displacements without an amplitude come on. A smooth ramp starts and ends at rest.',
      z.enum(['immediate', 'ramp', 'smooth']).default('immediate'),
    ),
    increment: optional('Longest increment', 'The stable one is found, and taken if it is shorter.', time),
    massScaling: optional('Mass scaling', 'Lengthens the increment of a slow test.', massScaling),
    damping: optional(
      'Damping',
      'The force against each velocity, per mass. Twice an angular frequency damps that one critically.',
      quantity(reading, 'strainRate', { atLeast: 0 }),
    ),
    hourglass: field(
      'Hourglass stiffness',
      'As a share of the bending stiffness of an element.',
      quantity(reading, 'none', { atLeast: 0.01, atMost: 2 }).prefault(1),
    ),
    frames: field(
      'Frames',
      'Evenly spread in time. Growing cracks add as many again.',
      z.int().min(1).max(200).default(30),
    ),
    monitor: optional(
      'Monitor',
      'The displacement that is plotted.',
      monitorSchema(reading).unwrap().omit({ until: true }),
    ),
    probe: optional('Probe', 'A point whose element has its stress and strain plotted.', point),
    line: optional(
      'Line',
      'Along which stress and cracking are plotted, such as a ligament.',
      object({ from: field('From', 'Its start.', point), to: field('To', 'Its end.', point) }),
    ),
  });
}

function shape(reading: Reading) {
  const velocity = object({
    on: selectionSchema(reading).prefault('all'),
    value: field('Velocity', 'Along x, y and z.', list(quantity(reading, 'speed'), 2, 3)),
    spin: optional(
      'Spin',
      'About x, y and z through the origin, which is added.',
      list(quantity(reading, 'angularSpeed'), 3),
    ),
  });
  return {
    materials: materialsSchema(reading, ['bonds']),
    ...bodyShape(reading),
    initialVelocity: field(
      'Initial velocity',
      'Later entries replace earlier ones, and supports replace both.',
      z.array(velocity).default([]),
    ),
    analysis: analysisSchema(reading),
  };
}

export type ExplicitModel = ModelOf<ReturnType<typeof shape>>;
export type ExplicitInput = ExplicitModel['analysis'];

export const explicit: Analysis<ReturnType<typeof shape>> = {
  type: 'explicit',
  title: 'Explicit dynamics and cracking',
  shape,
  validate,
  method,
  family: 'Reinforcement and fracture',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
