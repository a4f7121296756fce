import * as z from 'zod';
import { SOLVERS } from '../../fem/section.ts';
import { field, list, optional, quantity, type Reading } from '../../model/schema.ts';
import { incrementsSchema, monitorSchema } from '../../solids/schema.ts';

/** The settings of each kind of step, which is also an analysis of its own. */
export function stepShapes(reading: Reading) {
  const time = quantity(reading, 'time', { above: 0 });
  const increments = incrementsSchema(reading);
  const monitor = monitorSchema(reading);
  const largeDeformation = field(
    'Large deformation',
    'Balances the deformed body.',
    z.boolean().default(false),
  );
  const solver = optional('Solver', 'Automatic by default.', z.enum(SOLVERS));
  const transition = optional(
    'Transition',
    'Whether loads ramp from the step before, or act at once.',
    z.enum(['ramp', 'immediate']),
  );
  const modes = (count: number) =>
    field('Modes', 'How many of the lowest.', z.int().min(1).max(500).default(count));
  const difference = quantity(reading, 'temperatureDifference', { above: 0 });
  return {
    static: {
      type: z.literal('static'),
      largeDeformation,
      control: optional(
        'Control',
        'Load control by default. The others can pass a peak.',
        z.enum(['load', 'displacement', 'arcLength']),
      ),
      monitor,
      duration: optional('Duration', 'The time scale of amplitudes and of creep; 1 by default.', time),
      increments,
      transition,
      solver,
    },
    frequencies: {
      type: z.literal('frequencies'),
      modes: modes(10),
      range: optional(
        'Range',
        'Reports only the modes between two frequencies.',
        list(quantity(reading, 'frequency', { atLeast: 0 }), 2),
      ),
    },
    buckling: {
      type: z.literal('buckling'),
      modes: modes(4),
      followerLoads: optional(
        'Follower loads',
        'Whether pressure and centrifugal load follow the body as it buckles; they do by default.',
        z.boolean(),
      ),
    },
    heat: {
      type: z.literal('heat'),
      duration: optional('Duration', 'Makes the step transient.', time),
      increments,
      scheme: optional(
        'Scheme',
        'bdf2 (the default) chooses its increments for accuracy.',
        z.enum(['bdf2', 'backwardEuler']),
      ),
      accuracy: optional(
        'Accuracy',
        'The error of one increment over the range of temperature; 1e-4 by default.',
        quantity(reading, 'none', { above: 0, atMost: 0.1 }),
      ),
      maximumChange: optional('Largest change', 'Of any temperature in one increment.', difference),
      solver,
    },
    dynamic: {
      type: z.literal('dynamic'),
      duration: field('Duration', 'From the state reached, or from rest.', time),
      increment: optional(
        'Increment',
        'Needed when implicit. When explicit, the stable one by default.',
        time,
      ),
      scheme: field(
        'Scheme',
        'Hilber-Hughes-Taylor, or central differences.',
        z.enum(['implicit', 'explicit']).default('implicit'),
      ),
      alpha: optional(
        'Alpha',
        'Numerical damping of the implicit scheme; -0.05 by default.',
        quantity(reading, 'none', { atLeast: -1 / 3, atMost: 0 }),
      ),
      largeDeformation,
      monitor,
      transition,
    },
  };
}
