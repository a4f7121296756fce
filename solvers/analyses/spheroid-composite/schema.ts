import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { loadPathKeys } from '../../homogenization/nonlinear/load-path.ts';
import { validatePath } from '../../homogenization/nonlinear/validate-path.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { resolveRegions } from '../../model/regions.ts';
import { field, object, optional, quantity, suggest, type Reading } from '../../model/schema.ts';

function shape(reading: Reading) {
  const cell = object({
    count: field('Count', 'Of its particles.', z.int().min(1).max(200).default(15)),
    seed: field('Seed', 'The same seed gives the same cell.', z.int().min(0).max(1e9).default(1)),
    resolution: field('Resolution', 'Voxels along an edge of the cell.', z.int().min(8).max(128).default(48)),
  });
  return {
    materials: materialsSchema(reading, ['spheroids']),
    analysis: object({
      type: z.literal('spheroidComposite'),
      material: field(
        'Material',
        'One that has the key spheroids.',
        z.union([z.string(), z.number()]).transform(String).meta({ choices: 'materials' }),
      ),
      ...loadPathKeys(reading),
      stressRatios: optional(
        'Stress ratios',
        'Lateral over axial stress. Each adds a stress-strain curve under proportional, axisymmetric load.',
        z
          .array(quantity(reading, 'none', { atLeast: -100, atMost: 100 }))
          .min(1)
          .max(20),
      ),
      resolvedCell: optional(
        'Resolved cell',
        'Also takes a random finite-element cell along the path, as a cross-check. This can take minutes.',
        cell,
      ),
    }),
  };
}

export type SpheroidModel = ModelOf<ReturnType<typeof shape>>;

/** The model's material, and its spheroids. */
export function compositeOf({ materials, analysis }: SpheroidModel) {
  const name = analysis.material;
  const refuse = (cause: string) => new InputError(cause, ['analysis', 'material']);
  if (!Object.hasOwn(materials, name))
    throw refuse(`there is no material "${name}".${suggest(name, Object.keys(materials))}`);
  const material = materials[name];
  if (!material.spheroids) throw refuse(`"${name}" lacks the key spheroids.`);
  validatePath(analysis, resolveRegions({ point: name }, materials));
  if (analysis.resolvedCell && material.spheroids.fraction === 0)
    throw new InputError('needs particles, but their fraction is 0.', ['analysis', 'resolvedCell']);
  return { material, spheroids: material.spheroids };
}

export const spheroidComposite: Analysis<ReturnType<typeof shape>> = {
  type: 'spheroidComposite',
  title: 'Metal with random spheroids',
  shape,
  validate: compositeOf,
  ownPicture: true,
  method: () => ({
    summary:
      "The moduli follow from Eshelby's solution for one spheroid, averaged over all orientations, which is the " +
      'Mori-Tanaka estimate. The composite yields when the mean square of the deviatoric stress in the matrix ' +
      'reaches a limit, which makes an ellipse in mean and von Mises stress. Flow is associated, and is ' +
      'integrated by backward Euler.',
    assumptions: [
      'The particles are alike, elastic and bonded, and lie at random places and in random directions.',
      'They do not interact with their neighbours, and do not crack.',
      'The flow stress is not conservative: for stiff whiskers it was 11 to 17 % above that of a resolved cell.',
      'Hardening is isotropic, and strains are small.',
      'The phases have no residual stress, and a change of temperature makes none.',
    ],
    citations: [
      'L. Z. Sun and J. W. Ju, Elastoplastic modeling of metal matrix composites containing randomly located ' +
        'and oriented spheroidal particles, J. Appl. Mech. 71 (2004) 774.',
    ],
  }),
  family: 'Nonlinear materials',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
