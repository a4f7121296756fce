import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { criterionSchema, refuseTemperatureTables } from '../../laminates/schema.ts';
import { selectionSchema } from '../../mesh/selection.ts';
import { field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { PLATE_ASSUMPTIONS, plateKeys, validatePlate } from '../../plates/schema.ts';

function loadSchema(reading: Reading) {
  const on = selectionSchema(reading);
  return z.discriminatedUnion('type', [
    object({
      type: z.literal('pressure'),
      on: on.prefault('all'),
      value: field(
        'Pressure',
        'On the top, so a positive one pushes towards -z.',
        quantity(reading, 'stress'),
      ),
      halfWaves: optional(
        'Half waves',
        'Makes it a sine along x and y of the bounding box.',
        list(z.int().min(1), 2),
      ),
    }),
    object({
      type: z.literal('lineLoad'),
      on,
      value: field(
        'Force per length',
        'On an edge, along x, y and z.',
        list(quantity(reading, 'lineLoad'), 2, 3),
      ),
    }),
    object({
      type: z.literal('edgeMoment'),
      on,
      value: field(
        'Moment per length',
        'A positive one stretches the top, across the edge.',
        quantity(reading, 'lineMoment'),
      ),
    }),
    object({
      type: z.literal('nodalForce'),
      on,
      value: field('Force on each node', 'Along x, y and z.', list(quantity(reading, 'force'), 2, 3)),
    }),
  ]);
}

function shape(reading: Reading) {
  return {
    ...plateKeys(reading),
    loads: field('Loads', 'On the middle surface.', z.array(loadSchema(reading)).default([])),
    analysis: object({
      type: z.literal('plate'),
      task: field('Task', 'What to find.', z.enum(['bending', 'frequencies', 'buckling']).default('bending')),
      modes: optional('Modes', 'How many of the lowest; 4 by default.', z.int().min(1).max(200)),
      temperatureChange: optional(
        'Temperature change',
        'Uniform, from the state free of stress. For bending.',
        quantity(reading, 'temperatureDifference'),
      ),
      moisture: optional(
        'Moisture',
        'The gain in mass, such as 1 %. For bending.',
        quantity(reading, 'none', { atLeast: -0.2, atMost: 0.2, reason: 'Write 1 % as 0.01 or "1 %".' }),
      ),
      criterion: criterionSchema(),
    }),
  };
}

export type PlateModel = ModelOf<ReturnType<typeof shape>>;

function validate(model: PlateModel): void {
  const { task, modes, temperatureChange, moisture } = model.analysis;
  refuseTemperatureTables(model.materials);
  const climate = temperatureChange ? 'temperatureChange' : moisture && 'moisture';
  if (climate && task !== 'bending')
    throw new InputError(
      'applies to bending only. The analysis thermalBuckling finds a critical temperature.',
      ['analysis', climate],
    );
  if (modes && task === 'bending')
    throw new InputError('applies to frequencies and buckling only.', ['analysis', 'modes']);
  if (task === 'frequencies' && model.loads.length > 0)
    throw new InputError('have no effect on the frequencies. Remove them.', ['loads']);
  if (task !== 'frequencies' && model.loads.length === 0 && !climate)
    throw new InputError('is empty: nothing loads the plate.', ['loads']);
  validatePlate(model, [
    ...(task === 'frequencies' ? (['density'] as const) : []),
    ...(temperatureChange ? (['alpha'] as const) : []),
    ...(moisture ? (['swelling'] as const) : []),
  ]);
}

const TASKS = {
  bending:
    'Deflections are small beside the thickness. The failure check covers stresses in the plane of the plies only.',
  frequencies: 'Vibrations are small, undamped and free of preload. Rotary inertia is included.',
  buckling: 'The plate is perfect and stays flat until it buckles. Faces of a sandwich do not wrinkle.',
};

function method({ analysis }: PlateModel): Method {
  return {
    summary:
      'The plate is divided into finite elements with mixed interpolation of the shear strain (MITC), which do not lock when it is thin. Stretching and bending are coupled through A, B and D.',
    assumptions: [...PLATE_ASSUMPTIONS, TASKS[analysis.task]],
    citations: ["Checked against Navier's series for simply supported cross-ply plates."],
  };
}

export const plate: Analysis<ReturnType<typeof shape>> = {
  type: 'plate',
  title: 'Laminated plate',
  shape,
  validate,
  method,
  ownPicture: true,
  placeBy: ['at', 'ply'],
  family: 'Plates and shells',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
