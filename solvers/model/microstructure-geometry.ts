import * as z from 'zod';
import { InputError } from '../errors.ts';
import { dimensionsOf, isRandom, patternSchema, type Pattern } from '../microstructure/schema.ts';
import { field, list, object, optional, quantity, type Reading } from './schema.ts';

const FIRST_SEED = 1;

function keys(reading: Reading) {
  const voxels = z.int().min(1).max(16384);
  return object({
    type: z.literal('microstructure'),
    pattern: field('Pattern', 'What the periodic cell holds.', patternSchema(reading)),
    seed: optional(
      'Seed',
      'The same seed gives the same random cell. 1 by default.',
      z.int().min(0).max(1e9),
    ),
    resolution: optional(
      'Resolution',
      'For voxels: their number along the longest edge, or along each.',
      z.union([voxels, list(voxels, 2, 3)]),
    ),
    elementSize: optional(
      'Element size',
      'For a mesh that follows the interfaces, in place of a resolution.',
      quantity(reading, 'length', { above: 0 }),
    ),
    order: optional('Order', "Of a mesh's elements. Quadratic by default.", z.enum(['linear', 'quadratic'])),
    coarsening: optional(
      'Coarsening',
      'Lets tetrahedra at particles and in gaps be this many times their usual size. It costs accuracy.',
      quantity(reading, 'none', { atLeast: 1, atMost: 2 }),
    ),
  });
}

export type MicrostructureGeometry = z.output<ReturnType<typeof keys>>;

function validatePattern(pattern: Pattern): void {
  const given = (key: string) => (pattern as Record<string, unknown>)[key] !== undefined;
  function refuse(unwanted: string[], cause: string): void {
    const key = unwanted.find(given);
    if (key) throw new InputError(cause, ['pattern', key]);
  }
  if (isRandom(pattern)) refuse(['repeats', 'shift'], 'applies to regular arrangements only.');
  else refuse(['count', 'size', 'gap'], 'applies to random arrangements only.');
  if (pattern.type !== 'grains' && given('count'))
    refuse(['size'], 'follows from the count and the fraction. Give the count or the size.');
  if (pattern.type === 'disks' && pattern.overlap) refuse(['gap'], 'has no meaning for disks that overlap.');
  if (pattern.type === 'layers') {
    const names = pattern.layers.map(({ name }) => name);
    const twin = names.findIndex((a) => names.some((b) => a !== b && a.toLowerCase() === b.toLowerCase()));
    if (twin >= 0)
      throw new InputError(`"${names[twin]}" differs from another name only in letter case.`, [
        'pattern',
        'layers',
        twin,
        'name',
      ]);
  }
  if (pattern.type !== 'plainWeave') return;
  if (pattern.yarnWidth > pattern.yarnSpacing * (1 + 1e-9))
    refuse(['yarnWidth'], 'is more than the yarn spacing, so the yarns would overlap.');
  if (pattern.plyThickness! < 2 * pattern.yarnThickness * (1 - 1e-9))
    refuse(['plyThickness'], 'is less than two yarn thicknesses, which a crossing needs.');
}

function validate({
  pattern,
  seed,
  resolution,
  elementSize,
  order,
  coarsening,
}: MicrostructureGeometry): void {
  validatePattern(pattern);
  const dimensions = dimensionsOf(pattern);
  if (seed !== undefined && !isRandom(pattern))
    throw new InputError('has no effect on a regular pattern.', ['seed']);
  if (resolution === undefined && elementSize === undefined)
    throw new InputError('needs a resolution for voxels, or an elementSize for a mesh.');
  const particles = ['spheres', 'spheroids', 'shortFibres'].includes(pattern.type);
  if (coarsening !== undefined && !(particles && resolution === undefined))
    throw new InputError('applies only to a mesh of spheres, spheroids or short fibres.', ['coarsening']);
  if (resolution === undefined) {
    if (pattern.type === 'plainWeave' || (pattern.type === 'grains' && dimensions === 3))
      throw new InputError('is not supported for a weave or for 3D grains. Give a resolution.', [
        'elementSize',
      ]);
    return;
  }
  if (elementSize !== undefined)
    throw new InputError('asks for a mesh, and the resolution for voxels. Give one of them.', [
      'elementSize',
    ]);
  if (order) throw new InputError('applies to a mesh only, and not to voxels.', ['order']);
  if (Array.isArray(resolution) && resolution.length !== dimensions)
    throw new InputError(`has ${resolution.length} values, but the cell is ${dimensions}D.`, ['resolution']);
}

export function microstructureGeometry(reading: Reading) {
  // A refinement, because a transformed object cannot be a branch of a union by type.
  return keys(reading).superRefine((geometry, context) => {
    if (context.issues.length > 0) return;
    try {
      validate(geometry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', path: error.path, message: error.message });
    }
  });
}

export function seedOf({ seed = FIRST_SEED }: MicrostructureGeometry): number {
  return seed;
}

/** A member of an ensemble. Sample 0 is the geometry itself, and the others take the following seeds. */
export function sampleOf(geometry: MicrostructureGeometry, sample: number): MicrostructureGeometry {
  return { ...geometry, seed: seedOf(geometry) + sample };
}
