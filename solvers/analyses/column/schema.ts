import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { sectionGeometry } from '../../sections/geometry.ts';
import { sectionCitations, sectionMaterialsSchema } from '../../sections/materials.ts';
import { sectionSchema } from '../../sections/schema.ts';
import { SUPPORTS, SUPPORT_NAMES } from './supports.ts';

function shape(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const pair = list(quantity(reading, 'length'), 2);
  return {
    materials: sectionMaterialsSchema(reading),
    section: field('Section', 'Its shapes, bars and tendons.', sectionSchema(reading)),
    analysis: object({
      type: z.literal('column'),
      length: field('Length', 'Between its ends.', length),
      supports: field(
        'Supports',
        'pinned and fixed: both ends. The others have a fixed bottom, and a top that is free (cantilever), ' +
          'pinned (propped), or free to move but not to turn (sway).',
        z.enum(SUPPORT_NAMES).default('pinned'),
      ),
      eccentricity: optional('Eccentricity', 'y and z of the load, from the centroid of the shapes.', pair),
      bottomEccentricity: optional(
        'Bottom eccentricity',
        "Of a pinned column, if it differs from the top's.",
        pair,
      ),
      imperfection: optional(
        'Imperfection',
        'The largest initial offset along y and z, in the shape of buckling. One with the sign of the eccentricity adds to it.',
        pair,
      ),
      largestLoad: optional(
        'Largest load',
        'Ends the path if it is reached.',
        quantity(reading, 'force', { above: 0 }),
      ),
      largestDeflection: optional(
        'Largest deflection',
        'Ends the path. A twentieth of the buckling length by default.',
        length,
      ),
      elements: optional(
        'Elements',
        'Of equal length. By default 16 between pins, and otherwise 48.',
        z.int().min(2).max(200),
      ),
      arcLength: field(
        'Arc length',
        'The longest step, as a share of the path so far.',
        quantity(reading, 'none', { atLeast: 0.005, atMost: 0.2 }).prefault(0.04),
      ),
    }),
  };
}

export type ColumnModel = ModelOf<ReturnType<typeof shape>>;
export type ColumnInput = ColumnModel['analysis'];

function validate({ section, materials, analysis }: ColumnModel): void {
  sectionGeometry(section, Object.keys(materials), ['section']);
  const { top, bottom } = SUPPORTS[analysis.supports];
  for (const [key, end] of [
    ['eccentricity', top],
    ['bottomEccentricity', bottom],
  ] as const) {
    if (!analysis[key] || !end.includes('rotation')) continue;
    const cause = `has no effect at an end that cannot turn, as with supports: ${analysis.supports}.`;
    throw new InputError(`${cause} Give an imperfection.`, ['analysis', key]);
  }
}

function method({ materials }: ColumnModel): Method {
  return {
    summary:
      'The column is a row of space beam elements with moderate rotations. Stresses are integrated directly over ' +
      'the trapezoids under the edges of the section. Arc length in the updated normal plane follows the load ' +
      'past its peak, until concrete crushes or steel ruptures.',
    assumptions: [
      'Plane sections stay plane, and bars and tendons are perfectly bonded. Each displaces the material around it.',
      'Materials follow their curves of first loading, also where they unload after the peak.',
      'The load keeps its direction and its place on the end sections. There is no other load.',
      'Shear, torsion, local buckling, creep and shrinkage are left out.',
      'After the peak, the curvature gathers in a few elements and depends on their length.',
    ],
    citations: sectionCitations(materials),
  };
}

export const column: Analysis<ReturnType<typeof shape>> = {
  type: 'column',
  title: 'Slender column',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Members',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
