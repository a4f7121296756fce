// Static, frequency, buckling, heat and dynamic analyses of a meshed body, alone or as a sequence of steps.
import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { selectionSchema } from '../../mesh/selection.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { equationSchema } from '../../solids/conditions-schema.ts';
import { bodyShape, conditionsShape } from '../../solids/schema.ts';
import { method } from './method.ts';
import { stepShapes } from './steps-schema.ts';
import { validate } from './validate.ts';

const TITLES = {
  static: 'Static analysis',
  frequencies: 'Natural frequencies',
  buckling: 'Linear buckling',
  heat: 'Heat conduction',
  dynamic: 'Dynamic response',
  steps: 'Sequence of steps',
};

function stepSchema(reading: Reading) {
  const shapes = stepShapes(reading);
  const own = conditionsShape(reading);
  const preload = field(
    'Preload',
    'Starts from the state of the static step before.',
    z.boolean().default(false),
  );
  return z.discriminatedUnion('type', [
    object({ ...shapes.static, ...own }),
    object({ ...shapes.frequencies, preload, ...own }),
    object({ ...shapes.buckling, preload, ...own }),
    object({ ...shapes.heat, ...own }),
    object({ ...shapes.dynamic, ...own }),
  ]);
}

function analysisSchema(reading: Reading, type: keyof typeof TITLES) {
  const shapes = stepShapes(reading);
  const steps = field(
    'Steps',
    'Each lists all the loads that act at its end.',
    z.array(stepSchema(reading)).min(1).max(1000),
  );
  return {
    static: object(shapes.static),
    frequencies: object(shapes.frequencies),
    buckling: object(shapes.buckling),
    heat: object(shapes.heat),
    dynamic: object(shapes.dynamic),
    steps: object({ type: z.literal('steps'), steps }),
  }[type];
}

function shape(reading: Reading, type: keyof typeof TITLES) {
  const temperature = quantity(reading, 'temperature');
  const patches = z.array(
    object({ on: selectionSchema(reading), value: field('Temperature', 'Of these nodes.', temperature) }),
  );
  return {
    materials: materialsSchema(reading, ['anand', 'spheroids', 'hyperelastic']),
    ...bodyShape(reading),
    equations: optional('Equations', 'Linear constraints between nodes.', z.array(equationSchema(reading))),
    initialTemperature: optional(
      'Initial temperature',
      'At which the body is free of thermal strain.',
      z.union([temperature, patches]),
    ),
    constants: optional(
      'Constants',
      'For radiation in consistent units.',
      object({
        absoluteZero: field(
          'Absolute zero',
          "On the model's temperature scale.",
          quantity(reading, 'temperatureDifference'),
        ),
        stefanBoltzmann: field(
          'Stefan-Boltzmann constant',
          "In the model's units.",
          quantity(reading, 'radiationConstant', { above: 0 }),
        ),
      }),
    ),
    analysis: analysisSchema(reading, type),
  };
}

export type ContinuumModel = ModelOf<ReturnType<typeof shape>>;
export type StepInput = z.output<ReturnType<typeof stepSchema>>;

export const continuumAnalyses = (Object.keys(TITLES) as (keyof typeof TITLES)[]).map(
  (type): Analysis<ReturnType<typeof shape>> => ({
    type,
    title: TITLES[type],
    shape: (reading) => shape(reading, type),
    validate,
    method,
    placeBy: ['at'],
    family: 'Solids',
    loadSolver: () => import('./solve.ts'),
    loadCases: () => import('./verify.ts'),
  }),
);
