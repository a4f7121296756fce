// What every analysis of a meshed plate is given.
import * as z from 'zod';
import { InputError } from '../errors.ts';
import { laminateSchema, validateLaminate } from '../laminates/schema.ts';
import { laminateLinkKey } from '../links/schema.ts';
import { materialsSchema, type MaterialInput } from '../materials/schema.ts';
import { groupsSchema } from '../mesh/groups.ts';
import { selectionSchema } from '../mesh/selection.ts';
import { meshGeometries } from '../model/mesh-geometry.ts';
import { field, object, optional, suggest, type Reading } from '../model/schema.ts';

export function plateKeys(reading: Reading) {
  const support = object({
    on: selectionSchema(reading),
    bending: optional(
      'Bending',
      'simple holds the deflection and the slope along the edge, soft only the deflection, and symmetric only the slope across the edge.',
      z.enum(['clamped', 'simple', 'soft', 'symmetric']),
    ),
    inPlane: optional(
      'In the plane',
      'Which displacement is held: across the edge (normal), along it, or as the axes lie.',
      z.enum(['both', 'normal', 'tangential', 'x', 'y']),
    ),
  }).refine(({ bending, inPlane }) => bending ?? inPlane, 'holds nothing. Give bending or inPlane.');
  return {
    materials: materialsSchema(reading),
    laminates: z.record(z.string(), laminateSchema(reading).extend({ from: laminateLinkKey() })),
    geometry: z.discriminatedUnion('type', meshGeometries(reading)),
    regions: z.record(z.string(), z.string().meta({ choices: 'laminates' })),
    groups: groupsSchema(reading),
    supports: field('Supports', 'Of edges or points.', z.array(support).default([])),
  };
}

export type PlateInput = z.output<z.ZodObject<ReturnType<typeof plateKeys>>>;

export function validatePlate(
  { materials, laminates, geometry, regions }: PlateInput,
  needs: (keyof MaterialInput)[],
): void {
  const stray = ['plane', 'thickness', 'extrude', 'revolve'].find(
    (key) => (geometry as Record<string, unknown>)[key] !== undefined,
  );
  if (stray)
    throw new InputError('has no meaning for a plate, whose laminate gives its thickness.', [
      'geometry',
      stray,
    ]);
  if (Object.keys(regions).length === 0)
    throw new InputError('is empty: nothing has a laminate.', ['regions']);
  for (const [key, name] of Object.entries(regions)) {
    if (!Object.hasOwn(laminates, name))
      throw new InputError(`there is no laminate "${name}".${suggest(name, Object.keys(laminates))}`, [
        'regions',
        key,
      ]);
    validateLaminate(laminates[name], materials, ['laminates', name], needs);
  }
}

export const PLATE_ASSUMPTIONS = [
  'The plate is flat, and its normals stay straight but not normal (first-order shear theory).',
  'All laminates share one middle surface, on which the supports and loads act.',
];
