import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { validateCell } from '../../homogenization/validate-cell.ts';
import { behaviourOf } from '../../materials/behaviour.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { hasVoxels, cellGeometry } from '../../model/cell-geometry.ts';
import { regionsSchema, required, resolveRegions } from '../../model/regions.ts';
import { field, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { loadSchema } from './control.ts';

export const USUAL_STEPS = 10;

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading, ['hyperelastic']),
    geometry: cellGeometry(reading),
    regions: regionsSchema(reading),
    analysis: object({
      type: z.literal('hyperelasticHomogenize'),
      load: field('Macro load', 'It is applied whole.', loadSchema(reading)),
      tolerance: field(
        'Tolerance',
        'Of the relative change in stress times gradient, at both scales. The cell must also be in balance.',
        quantity(reading, 'none', { atLeast: 1e-10, atMost: 0.01 }).prefault(1e-6),
      ),
      baselineSteps: field(
        'Baseline steps',
        'Load steps of the incremental cross-check, which also draws the curves. 0 leaves it out.',
        z.int().min(0).max(1000).default(USUAL_STEPS),
      ),
      nodeTolerance: optional(
        'Node tolerance',
        "How far opposite nodes may be apart, over the cell's size. 1e-6 by default.",
        quantity(reading, 'none', { above: 0, atMost: 0.01 }),
      ),
    }),
  };
}

export type HyperelasticModel = ModelOf<ReturnType<typeof shape>>;

function validate({ materials, geometry, regions: given }: HyperelasticModel): void {
  if (hasVoxels(geometry))
    throw new InputError('gives voxels, but this analysis needs a mesh, or a pattern with an elementSize.', [
      'geometry',
      geometry.type === 'image' ? 'type' : 'resolution',
    ]);
  const regions = resolveRegions(given, materials);
  validateCell(geometry, regions);
  for (const region of regions) {
    const path = ['materials', region.materialName];
    required(region, 'stiffness', 'the law hyperelastic, or elastic constants,');
    if (region.input?.atTemperature)
      throw new InputError('is not supported here. Give constants.', [...path, 'atTemperature']);
    if (region.input && behaviourOf(region.input).hardening)
      throw new InputError('makes the result depend on the path, so the load cannot be applied whole.', [
        ...path,
        region.input.flowCurve ? 'flowCurve' : 'yieldStress',
      ]);
  }
}

function method({ analysis }: HyperelasticModel): Method {
  const baseline =
    'As a cross-check the same cell is loaded in steps, both along its tangent alone and with every step balanced.';
  return {
    summary: [
      "The periodic cell and the macro state are found together under the whole load, by Brieu and Erhel's non-incremental method.",
      'From the linear solution, a local stage evaluates the stress at each integration point.',
      'A linear stage then solves ten cell problems with one matrix, and the mixed macro problem.',
      ...(analysis.baselineSteps > 0 ? [baseline] : []),
    ].join(' '),
    assumptions: [
      'The macro deformation is uniform, and the fluctuation repeats with the one cell. Buckling over several cells is not followed.',
      'The phases are elastic and perfectly bonded. They have no damping or damage, and the faces of pores do not touch.',
      'A phase given by elastic constants may turn far, but its strain must stay small.',
    ],
    citations: [
      'M. Brieu and J. Erhel, On the convergence of a non-incremental homogenization method for nonlinear elastic composite materials, Numerical Algorithms 32 (2003) 141-161.',
    ],
  };
}

export const hyperelasticHomogenize: Analysis<ReturnType<typeof shape>> = {
  type: 'hyperelasticHomogenize',
  title: 'Hyperelastic homogenization',
  shape,
  validate,
  method,
  family: 'Nonlinear materials',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
