import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { sectionGeometry } from '../../sections/geometry.ts';
import { sectionCitations, sectionMaterialsSchema } from '../../sections/materials.ts';
import { sectionSchema } from '../../sections/schema.ts';

const MOST_CASES = 200;
const MOST_CURVES = 12;

function shape(reading: Reading) {
  const force = quantity(reading, 'force');
  const moment = quantity(reading, 'moment').prefault(0);
  const curvature = quantity(reading, 'curvature').prefault(0);
  const angle = quantity(reading, 'angle');
  const name = optional('Name', 'For the results.', z.string().min(1));
  const some = <Item extends z.ZodType>(item: Item) => z.array(item).min(1).max(MOST_CURVES);
  const load = object({
    name,
    N: field('N', 'At the centroid of the shapes. Compression is negative.', force.prefault(0)),
    My: field('My', 'A positive one compresses the top.', moment),
    Mz: field('Mz', 'A positive one compresses the right side.', moment),
  });
  const plane = object({
    name,
    strain: field(
      'Strain',
      'At the centroid of the shapes. Shortening is negative.',
      quantity(reading, 'none').prefault(0),
    ),
    curvatureY: field('Curvature about y', 'A positive one shortens the top.', curvature),
    curvatureZ: field('Curvature about z', 'A positive one shortens the right side.', curvature),
  });
  const momentCurvature = object({
    axialForces: field(
      'Axial forces',
      'One curve for each. Compression is negative.',
      some(force).prefault([0]),
    ),
    direction: field('Direction', 'Of the moment: 0 is My and 90 is Mz.', angle.prefault(0)),
    largestStrain: field(
      'Largest strain',
      'Ends a curve if nothing has failed before.',
      quantity(reading, 'none', { above: 0, atMost: 1 }).prefault(0.1),
    ),
  });
  const interaction = object({
    directions: field(
      'Directions',
      'Of the moment in each N-M diagram: 0 is My and 90 is Mz.',
      some(angle).prefault([0, 90]),
    ),
    axialForces: optional(
      'Axial forces',
      'Of the My-Mz contours. By default five, from 0 into compression.',
      some(force),
    ),
  });
  return {
    materials: sectionMaterialsSchema(reading),
    section: field('Section', 'Its shapes, bars and tendons.', sectionSchema(reading)),
    analysis: object({
      type: z.literal('section'),
      interaction: optional('Interaction', 'The resistance to N, My and Mz together.', interaction),
      momentCurvature: optional('Moment and curvature', 'Under a constant axial force.', momentCurvature),
      loads: optional('Loads', 'Each gets its stresses and its utilisation.', z.array(load).max(MOST_CASES)),
      strains: optional(
        'Strain planes',
        'Each gets its stresses and its forces.',
        z.array(plane).max(MOST_CASES),
      ),
    }),
  };
}

export type SectionModel = ModelOf<ReturnType<typeof shape>>;
export type Request<Key extends keyof SectionModel['analysis']> = NonNullable<SectionModel['analysis'][Key]>;

function method({ materials }: SectionModel): Method {
  return {
    summary:
      'Stresses are integrated directly over the trapezoids under the edges of the section, without fibres. ' +
      'The resistance is the set of forces at which a material reaches its ultimate strain. A wholly ' +
      'compressed concrete section turns about its peak strain.',
    assumptions: [
      'Plane sections stay plane, and bars and tendons are perfectly bonded. Each displaces the material around it.',
      'Tension is positive. Forces act at the centroid of the shapes; My compresses the top and Mz the right side.',
      'Materials follow their curves of first loading. For the resistance, concrete carries no tension.',
      'Shear, torsion, local buckling, creep, shrinkage and the slenderness of the member are left out.',
    ],
    citations: sectionCitations(materials),
  };
}

export const section: Analysis<ReturnType<typeof shape>> = {
  type: 'section',
  title: 'Cross-section',
  shape,
  validate: (model) => void sectionGeometry(model.section, Object.keys(model.materials), ['section']),
  ownPicture: true,
  method,
  family: 'Members',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
