import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { laminateSchema, refuseTemperatureTables, validateLaminate } from '../../laminates/schema.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { components, field, object, optional, quantity, type Reading } from '../../model/schema.ts';

export const PLANE_LABELS = ['xx', 'yy', 'xy'] as const;

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading),
    laminate: laminateSchema(reading),
    analysis: object({
      type: z.literal('laminate'),
      forces: optional(
        'Forces',
        'Per width, in the plane.',
        components(PLANE_LABELS, quantity(reading, 'lineLoad')),
      ),
      moments: optional(
        'Moments',
        'Per width. A positive xx stretches the top along x.',
        components(PLANE_LABELS, quantity(reading, 'lineMoment')),
      ),
      temperatureChange: optional(
        'Temperature change',
        'From the state free of stress, such as the cure.',
        quantity(reading, 'temperatureDifference'),
      ),
      moisture: optional(
        'Moisture',
        'The gain in mass, such as 1 %.',
        quantity(reading, 'none', { atLeast: -0.2, atMost: 0.2, reason: 'Write 1 % as 0.01 or "1 %".' }),
      ),
      envelope: field(
        'Envelope',
        'The two forces whose failure envelope is drawn.',
        z.enum(['xx-yy', 'xx-xy', 'yy-xy']).default('xx-yy'),
      ),
    }),
  };
}

export type LaminateModel = ModelOf<ReturnType<typeof shape>>;

function validate({ materials, laminate, analysis }: LaminateModel): void {
  refuseTemperatureTables(materials);
  validateLaminate(
    laminate,
    materials,
    ['laminate'],
    [
      ...(analysis.temperatureChange ? (['alpha'] as const) : []),
      ...(analysis.moisture ? (['swelling'] as const) : []),
    ],
  );
}

function method(): Method {
  return {
    summary:
      'Classical lamination theory integrates the plane-stress stiffness of the plies into A, B and D. The reserve ' +
      'factor is the factor on the forces and moments at which the first ply fails, with the stress from ' +
      'temperature and moisture held as it is.',
    assumptions: [
      'Plies are linear elastic and perfectly bonded, and strain is linear through the thickness.',
      'Temperature and moisture are uniform, and the laminate is free to curl.',
      'Free edges, holes, delamination and buckling are not considered, and the strengths are those of a lone ply.',
    ],
    citations: ["Checked against the [0/30/-45] laminate of A. K. Kaw's Mechanics of Composite Materials."],
  };
}

export const laminate: Analysis<ReturnType<typeof shape>> = {
  type: 'laminate',
  title: 'Laminate',
  shape,
  validate,
  method,
  ownPicture: true,
  placeBy: ['ply'],
  family: 'Plates and shells',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
