// The keys that all analyses of a meshed body share.
import * as z from 'zod';
import type { materialsSchema } from '../materials/schema.ts';
import { AXES } from '../materials/voigt.ts';
import { groupsSchema } from '../mesh/groups.ts';
import { selectionSchema, type Selection } from '../mesh/selection.ts';
import { meshGeometries } from '../model/mesh-geometry.ts';
import { regionsSchema } from '../model/regions.ts';
import { field, object, optional, quantity, type Reading } from '../model/schema.ts';
import { loadSchema, supportSchema, type Equation } from './conditions-schema.ts';

export function conditionsShape(reading: Reading) {
  return {
    supports: field(
      'Supports',
      'Prescribed displacements and temperatures.',
      z.array(supportSchema(reading)).default([]),
    ),
    loads: field('Loads', 'Forces, temperatures and heat.', z.array(loadSchema(reading)).default([])),
  };
}

/** All but the materials, of which each analysis takes its own laws. */
export function bodyShape(reading: Reading) {
  return {
    geometry: z.discriminatedUnion('type', meshGeometries(reading)),
    regions: regionsSchema(reading),
    groups: groupsSchema(reading),
    ...conditionsShape(reading),
  };
}

export function incrementsSchema(reading: Reading) {
  const time = quantity(reading, 'time', { above: 0 });
  return optional(
    'Increments',
    'In units of the duration. Under displacement control or arc length, shares of the path.',
    object({
      initial: optional('Initial', 'The first increment to try.', time),
      minimum: optional('Minimum', 'A failure at this size ends the step.', time),
      maximum: optional('Maximum', 'Set it to the initial one for equal increments.', time),
      limit: optional('Limit', 'The most increments to take.', z.int().min(1).max(1e7)),
    }),
  );
}

export function monitorSchema(reading: Reading) {
  return optional(
    'Monitor',
    'The displacement that is plotted, and that displacement control drives.',
    object({
      on: selectionSchema(reading),
      direction: field('Direction', 'The mean over the nodes is taken.', z.enum(AXES)),
      until: optional(
        'Until',
        'The change of displacement at which the path ends.',
        quantity(reading, 'length'),
      ),
    }),
  );
}

export type IncrementsInput = z.output<ReturnType<typeof incrementsSchema>>;
export type MonitorInput = z.output<ReturnType<typeof monitorSchema>>;

export type SolidModel = z.output<z.ZodObject<ReturnType<typeof bodyShape>>> & {
  materials: z.output<ReturnType<typeof materialsSchema>>;
  equations?: Equation[];
  initialTemperature?: number | { on: Selection; value: number }[];
  constants?: { absoluteZero: number; stefanBoltzmann: number };
};
