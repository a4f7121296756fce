import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { MATERIAL_KEYS } from '../../homogenization/problems.ts';
import { validateCell } from '../../homogenization/validate-cell.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { VOIGT_LABELS } from '../../materials/voigt.ts';
import { cellGeometry } from '../../model/cell-geometry.ts';
import { regionsSchema, required, resolveRegions } from '../../model/regions.ts';
import { components, field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { method } from './method.ts';
import { scatterOf } from './scatter.ts';

const MOST_VARIABLES = 50;

const materialName = z.union([z.string(), z.number()]).transform(String).meta({ choices: 'materials' });

function shape(reading: Reading) {
  const variable = object({
    material: field('Material', 'All regions of this material vary together.', materialName),
    variation: field(
      'Coefficient of variation',
      "The standard deviation of its modulus over the mean. The method's range ends at about 0.15.",
      quantity(reading, 'none', {
        above: 0,
        atMost: 0.33,
        reason: 'A normal distribution with more scatter has too many negative moduli.',
      }),
    ),
  });
  const correlation = object({
    materials: field('Materials', 'Two of those that scatter.', list(materialName, 2)),
    coefficient: field(
      'Coefficient',
      'Of the correlation between their moduli.',
      quantity(reading, 'none', { atLeast: -1, atMost: 1 }),
    ),
  });
  return {
    materials: materialsSchema(reading),
    geometry: cellGeometry(reading),
    regions: regionsSchema(reading),
    analysis: object({
      type: z.literal('stochasticHomogenize'),
      scatter: field(
        'Scatter',
        "The materials whose modulus is random. Their given moduli are the means, and Poisson's ratios stay fixed.",
        z.array(variable).min(1).max(MOST_VARIABLES),
      ),
      correlations: optional(
        'Correlations',
        'Moduli that are not listed are independent.',
        z.array(correlation),
      ),
      monteCarlo: optional(
        'Monte Carlo',
        'Also solves the cell for random moduli, for comparison. Each trial is one factorisation.',
        object({
          trials: field(
            'Trials',
            'The error falls with their square root.',
            z.int().min(10).max(1e5).default(1000),
          ),
          seed: field('Seed', 'The same seed gives the same trials.', z.int().min(0).max(1e9).default(1)),
        }),
      ),
      macroStrain: optional(
        'Macro strain',
        'Under which local fields are shown: xx = 0.001 by default. Components left out are 0; shears are engineering shears.',
        components(VOIGT_LABELS, quantity(reading, 'none')),
      ),
      boundary: optional(
        'Boundary',
        'For a mesh: periodic, or a uniform displacement (an upper bound) or traction (a lower bound).',
        z.enum(['periodic', 'displacement', 'traction']),
      ),
      nodeTolerance: optional(
        'Node tolerance',
        "For a mesh: how far opposite nodes may be apart, over the cell's size. 1e-6 by default.",
        quantity(reading, 'none', { above: 0, atMost: 0.01 }),
      ),
    }),
  };
}

export type StochasticModel = ModelOf<ReturnType<typeof shape>>;

function validate(model: StochasticModel): void {
  const regions = resolveRegions(model.regions, model.materials);
  validateCell(model.geometry, regions, model.analysis);
  for (const region of regions) {
    required(region, 'stiffness', MATERIAL_KEYS.stiffness);
    if (!region.input?.atTemperature) continue;
    const path = ['materials', region.materialName, 'atTemperature'];
    throw new InputError('is not supported in homogenization. Give constants.', path);
  }
  scatterOf(model.analysis, regions);
}

export const stochasticHomogenize: Analysis<ReturnType<typeof shape>> = {
  type: 'stochasticHomogenize',
  title: 'Stochastic homogenization',
  shape,
  validate,
  method,
  family: 'Microstructure',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
