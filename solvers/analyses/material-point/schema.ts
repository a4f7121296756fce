import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { loadPathKeys } from '../../homogenization/nonlinear/load-path.ts';
import { SMALL_STRAIN_LAWS, validatePath } from '../../homogenization/nonlinear/validate-path.ts';
import { MATERIAL_KEYS } from '../../homogenization/problems.ts';
import { LAW_KEYS } from '../../materials/behaviour.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { required, resolveRegions } from '../../model/regions.ts';
import { field, object, suggest, type Reading } from '../../model/schema.ts';

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading, LAW_KEYS),
    analysis: object({
      type: z.literal('materialPoint'),
      material: field(
        'Material',
        'The one to test, in its own axes.',
        z.string().meta({ choices: 'materials' }),
      ),
      largeDeformation: field(
        'Large deformation',
        'Strains are then changes of length over the first length, and stresses are forces over the first area.',
        z.boolean().default(false),
      ),
      ...loadPathKeys(reading),
    }),
  };
}

export type MaterialPointModel = ModelOf<ReturnType<typeof shape>>;

function validate({ materials, analysis }: MaterialPointModel): void {
  const { material, largeDeformation } = analysis;
  if (!Object.hasOwn(materials, material)) {
    const hint = suggest(material, Object.keys(materials));
    throw new InputError(`there is no material "${material}".${hint}`, ['analysis', 'material']);
  }
  const regions = resolveRegions({ point: material }, materials);
  required(regions[0], 'stiffness', MATERIAL_KEYS.stiffness);
  validatePath(analysis, regions);
  const law = LAW_KEYS.find((key) => materials[material][key]);
  if (law && largeDeformation === SMALL_STRAIN_LAWS.includes(law))
    throw new InputError(`must be ${!largeDeformation} for a material with the law ${law}.`, [
      'analysis',
      'largeDeformation',
    ]);
}

function method({ analysis }: MaterialPointModel): Method {
  return {
    summary:
      "The material's law, as the finite elements use it, is taken along the path at one point. In each step, " +
      "Newton's method finds the strains whose stress is prescribed.",
    assumptions: [
      'Strain and temperature are uniform, so nothing necks or buckles.',
      analysis.largeDeformation
        ? 'Strains are the entries of an upper triangular displacement gradient, and stresses are nominal.'
        : 'Strains are small.',
      'The error of the size of the steps is not estimated.',
    ],
    citations: [],
  };
}

export const materialPoint: Analysis<ReturnType<typeof shape>> = {
  type: 'materialPoint',
  title: 'Material test',
  ownPicture: true,
  shape,
  validate,
  method,
  family: 'Nonlinear materials',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
