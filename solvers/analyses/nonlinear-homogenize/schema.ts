import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { loadPathKeys } from '../../homogenization/nonlinear/load-path.ts';
import { SMALL_STRAIN_LAWS, validatePath } from '../../homogenization/nonlinear/validate-path.ts';
import { MATERIAL_KEYS } from '../../homogenization/problems.ts';
import { validateCell } from '../../homogenization/validate-cell.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { cellGeometry, hasVoxels } from '../../model/cell-geometry.ts';
import { regionsSchema, required, resolveRegions } from '../../model/regions.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading, SMALL_STRAIN_LAWS),
    geometry: cellGeometry(reading),
    regions: regionsSchema(reading),
    analysis: object({
      type: z.literal('nonlinearHomogenize'),
      ...loadPathKeys(reading),
      fields: field(
        'Local fields',
        'Kept at the end of each leg, or of each step.',
        z.enum(['legs', 'steps']).default('legs'),
      ),
      boundary: optional(
        'Boundary',
        'For a mesh: periodic, or a uniform displacement (too stiff) or traction (too soft).',
        z.enum(['periodic', 'displacement', 'traction']),
      ),
      nodeTolerance: optional(
        'Node tolerance',
        "For a mesh: how far opposite nodes may be apart, over the cell's size. 1e-6 by default.",
        quantity(reading, 'none', { above: 0, atMost: 0.01 }),
      ),
      voxelElement: optional(
        'Voxel element',
        'For voxels: bbar by default, since fully integrated voxels are too stiff in plastic flow.',
        z.enum(['bbar', 'full']),
      ),
      tolerance: optional(
        'Tolerance',
        'For voxels: the stress out of balance, over the greatest stress so far. 1e-4 by default.',
        quantity(reading, 'none', { atLeast: 1e-10, atMost: 0.01 }),
      ),
    }),
  };
}

export type NonlinearModel = ModelOf<ReturnType<typeof shape>>;

function validate({ materials, geometry, regions: given, analysis }: NonlinearModel): void {
  const regions = resolveRegions(given, materials);
  validateCell(geometry, regions, analysis);
  if (!regions.some(({ input }) => input)) throw new InputError('leave nothing but pores.', ['regions']);
  for (const region of regions) required(region, 'stiffness', MATERIAL_KEYS.stiffness);
  validatePath(analysis, regions);
  const stray = (['voxelElement', 'tolerance'] as const).find((key) => analysis[key] !== undefined);
  if (stray && !hasVoxels(geometry)) throw new InputError('applies to voxels only.', ['analysis', stray]);
}

const BOUNDARIES = {
  periodic: 'The cell repeats in all directions, and is large enough to represent the material.',
  displacement: 'The boundary follows the macro strain, which makes the response too stiff.',
  traction: 'The boundary carries a uniform traction, which makes the response too soft.',
};

function method({ geometry, analysis }: NonlinearModel): Method {
  const voxels = hasVoxels(geometry);
  const element = analysis.voxelElement === 'full' ? 'fully integrated' : 'B-bar';
  return {
    summary:
      "In each step, Newton's method finds the cell's fluctuation together with those macro strains whose stress is " +
      'prescribed. The laws are integrated by backward Euler at every integration point. ' +
      (voxels
        ? `Each voxel is a ${element} trilinear element, and conjugate gradients are preconditioned by FFT.`
        : 'The cell is the bounding box of the mesh.'),
    assumptions: [
      'The phases are perfectly bonded and do not break, and strains are small.',
      BOUNDARIES[analysis.boundary ?? 'periodic'],
      'The temperature is uniform, and the cell starts free of stress.',
      'A 2D cell is a section of something that is the same all along z.',
      `The errors of the ${voxels ? 'voxels' : 'mesh'} and of the size of the steps are not estimated.`,
    ],
    citations: [
      voxels
        ? 'The discrete problem is that of FANS with its BBAR or HEX8 element (github.com/DataAnalyticsEngineering/FANS).'
        : "The elements follow G. Dhondt, CalculiX CrunchiX User's Manual.",
    ],
  };
}

export const nonlinearHomogenize: Analysis<ReturnType<typeof shape>> = {
  type: 'nonlinearHomogenize',
  title: 'Nonlinear homogenization',
  shape,
  validate,
  method,
  family: 'Nonlinear materials',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
