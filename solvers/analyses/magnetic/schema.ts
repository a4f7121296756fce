import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { requireRandomCell, validateCell } from '../../homogenization/validate-cell.ts';
import { largestEntry } from '../../linalg/small.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { cellGeometry } from '../../model/cell-geometry.ts';
import { regionsSchema, required, resolveRegions } from '../../model/regions.ts';
import { field, list, object, optional, quantity, suggest, type Reading } from '../../model/schema.ts';
import { method } from './method.ts';

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading),
    geometry: cellGeometry(reading),
    regions: regionsSchema(reading),
    analysis: object({
      type: z.literal('magnetic'),
      potential: optional(
        'Potential',
        'The scalar one errs high and the vector one low. By default both in 2D, and the scalar one in 3D.',
        z.enum(['both', 'scalar', 'vector']),
      ),
      boundary: field(
        'Boundary',
        'Periodic, or with the potential of a uniform field prescribed on it.',
        z.enum(['periodic', 'dirichlet']).default('periodic'),
      ),
      samples: optional(
        'Samples',
        'For a random microstructure: how many cells to average, with consecutive seeds.',
        z.int().min(2).max(1000),
      ),
      matrix: optional(
        'Matrix',
        'The region that mixing rules take to surround the rest. By default "matrix", or else the largest.',
        z.union([z.string(), z.number()]).transform(String),
      ),
      magneticField: optional(
        'Magnetic field',
        'The mean H of the local fields, along each axis of the cell. 1 A/m along x by default.',
        list(quantity(reading, 'magneticField'), 2, 3),
      ),
      fluxLines: optional(
        'Flux lines',
        'How many to draw, from the vector potential. 20 by default.',
        z.int().min(0).max(200),
      ),
      tolerance: field(
        'Tolerance',
        'The relative accuracy wanted of the solver.',
        quantity(reading, 'none', { atLeast: 1e-14, atMost: 0.01 }).prefault(1e-5),
      ),
      maximumIterations: field('Iteration limit', 'Per load case.', z.int().min(1).max(1e5).default(5000)),
      nodeTolerance: optional(
        'Node tolerance',
        "For a mesh: how far opposite nodes may be apart, over the cell's size. 1e-6 by default.",
        quantity(reading, 'none', { above: 0, atMost: 0.01 }),
      ),
    }),
  };
}

export type MagneticModel = ModelOf<ReturnType<typeof shape>>;
export type Settings = MagneticModel['analysis'];

function validate({ geometry, analysis, ...model }: MagneticModel): void {
  const regions = resolveRegions(model.regions, model.materials);
  validateCell(geometry, regions, { nodeTolerance: analysis.nodeTolerance });
  for (const region of regions) {
    const path = ['materials', region.materialName];
    if (region.input?.atTemperature)
      throw new InputError('is not supported in homogenization. Give constants.', [...path, 'atTemperature']);
    if (largestEntry(required(region, 'permeability', 'permeability')) === 0)
      throw new InputError('0 has no inverse. Give a small value, such as 1e-6.', [...path, 'permeability']);
  }
  const refuse = (key: keyof Settings, cause: string) => {
    throw new InputError(cause, ['analysis', key]);
  };
  const keys = regions.map(({ key }) => key);
  const { matrix, samples, magneticField, fluxLines, potential } = analysis;
  if (matrix !== undefined && !keys.includes(matrix))
    refuse('matrix', `there is no region "${matrix}".${suggest(matrix, keys)}`);
  if (samples) requireRandomCell(geometry);
  if (magneticField?.every((value) => value === 0)) refuse('magneticField', 'is zero, and so shows nothing.');
  if (fluxLines && potential === 'scalar')
    refuse('fluxLines', 'are contours of the vector potential, which analysis.potential leaves out.');
}

export const magnetic: Analysis<ReturnType<typeof shape>> = {
  type: 'magnetic',
  title: 'Magnetic permeability',
  shape,
  validate,
  method,
  family: 'Microstructure',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
