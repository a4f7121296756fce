import * as z from 'zod';
import type { Analysis } from '../../analysis.ts';
import { heatingMethod, validateHeating } from '../../fire/method.ts';
import { fireSectionSchema, heatingKeys, thermalMaterialsSchema } from '../../fire/schema.ts';
import { object, type Reading } from '../../model/schema.ts';

function shape(reading: Reading) {
  return {
    materials: thermalMaterialsSchema(reading),
    section: fireSectionSchema(reading),
    analysis: object({ type: z.literal('sectionHeating'), ...heatingKeys(reading) }),
  };
}

export const sectionHeating: Analysis<ReturnType<typeof shape>> = {
  type: 'sectionHeating',
  title: 'Section in fire',
  shape,
  validate: validateHeating,
  ownPicture: true,
  method: heatingMethod,
  family: 'Members',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
