// Supports, loads and constraints.
import * as z from 'zod';
import { AXES } from '../materials/voigt.ts';
import { selectionSchema } from '../mesh/selection.ts';
import { curve, field, list, object, optional, quantity, type Reading } from '../model/schema.ts';
import type { Dimension } from '../model/units.ts';

function parts(reading: Reading) {
  const time = quantity(reading, 'time');
  const temperature = quantity(reading, 'temperature');
  return {
    on: selectionSchema(reading),
    amplitude: optional(
      'Amplitude',
      'Pairs of time and factor, in place of the ramp.',
      curve(time, quantity(reading, 'none')),
    ),
    history: (title: string) =>
      field(
        title,
        'One value, or pairs of time and value.',
        z.union([temperature, curve(time, temperature)]),
      ),
    vector: (title: string, dimension: Dimension) =>
      field(title, 'Along x, y and z.', list(quantity(reading, dimension), 2, 3)),
  };
}

export function supportSchema(reading: Reading) {
  const { on, amplitude, history, vector } = parts(reading);
  const motion = (title: string) =>
    optional(
      title,
      'A displacement, or "hold" to keep the one reached.',
      z.union([quantity(reading, 'length'), z.literal('hold')]),
    );
  return object({
    on,
    fixed: optional('Fixed', 'No displacement at all.', z.boolean()),
    x: motion('x'),
    y: motion('y'),
    z: motion('z'),
    along: vector('Direction', 'none').optional(),
    displacement: motion('Displacement along it'),
    amplitude,
    temperature: history('Temperature').optional(),
  });
}

export function loadSchema(reading: Reading) {
  const { on, amplitude, history, vector } = parts(reading);
  const value = (title: string, help: string, dimension: Dimension, range = {}) =>
    field(title, help, quantity(reading, dimension, range));
  const scaled = <const Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
    object({ type: z.literal(type), on, ...shape, amplitude });
  const throughout = { on: on.prefault('all') };
  return z.discriminatedUnion('type', [
    scaled('force', { value: vector('Total force', 'force') }),
    scaled('nodalForce', { value: vector('Force on each node', 'force') }),
    scaled('pressure', { value: value('Pressure', 'Positive into the body.', 'stress') }),
    scaled('traction', { value: vector('Force per area', 'stress') }),
    object({
      type: z.literal('gravity'),
      ...throughout,
      value: vector('Acceleration', 'acceleration'),
      amplitude,
    }),
    object({
      type: z.literal('centrifugal'),
      ...throughout,
      speed: value('Speed', 'In rad/s, or with rpm.', 'angularSpeed'),
      axis: field('Axis', 'Its direction.', list(quantity(reading, 'none'), 3)),
      centre: vector('Point on the axis', 'length').optional(),
      amplitude,
    }),
    object({ type: z.literal('temperature'), ...throughout, value: history('Temperature') }),
    scaled('heatFlux', { value: value('Heat flux', 'Per area, into the body.', 'heatFlux') }),
    scaled('heatSource', { value: value('Heat source', 'Per volume.', 'heatSource') }),
    scaled('nodalHeat', { value: value('Heat into each node', 'A power.', 'power') }),
    scaled('film', {
      coefficient: value('Film coefficient', 'The amplitude scales it.', 'filmCoefficient', { atLeast: 0 }),
      ambient: history('Ambient temperature'),
    }),
    scaled('radiation', {
      emissivity: value('Emissivity', 'The amplitude scales it.', 'none', { atLeast: 0, atMost: 1 }),
      ambient: history('Ambient temperature'),
    }),
  ]);
}

export function equationSchema(reading: Reading) {
  const term = z.tuple([z.int(), z.enum([...AXES, 'temperature']), quantity(reading, 'none')]);
  return object({
    terms: field(
      'Terms',
      'Triples of node number, component and factor, which sum to zero.',
      z.array(term).min(1),
    ),
  });
}

export type Support = z.output<ReturnType<typeof supportSchema>>;
export type Load = z.output<ReturnType<typeof loadSchema>>;
export type Equation = z.output<ReturnType<typeof equationSchema>>;

export function isThermalLoad({ type }: Load): boolean {
  return ['heatFlux', 'heatSource', 'nodalHeat', 'film', 'radiation'].includes(type);
}

export function isMechanicalSupport({ fixed, x, y, z, along }: Support): boolean {
  return Boolean(fixed) || (x ?? y ?? z ?? along) !== undefined;
}
