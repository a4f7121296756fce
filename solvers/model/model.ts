import * as z from 'zod';
import type { Analysis } from '../analysis.ts';
import { studySchema } from '../studies/schema.ts';
import { describeSchema, type FormSchema } from './form-schema.ts';
import { field, object, optional, type Reading } from './schema.ts';
import { UNIT_SYSTEMS } from './units.ts';

export const MODEL_VERSION = 1;

/** A whole model file: the keys that all have, and those of its analysis. */
export function modelSchema(analysis: Analysis, reading: Reading) {
  return object({
    weft: z.literal(MODEL_VERSION),
    title: optional('Title', 'Shown above the results.', z.union([z.string(), z.number()]).transform(String)),
    units: field(
      'Units',
      'Of bare numbers and results. SI: m, N, Pa, kg, s. mm: mm, N, MPa, t, s. consistent: any one system.',
      z.enum(UNIT_SYSTEMS),
    ),
    ...analysis.shape(reading),
    study: optional('Study', 'Runs the model many times, with other values.', studySchema(reading)),
  });
}

const forms = new Map<Analysis, FormSchema>();

/** The description of a model's fields. It is shared, and must not be changed. */
export function modelForm(analysis: Analysis): FormSchema {
  if (!forms.has(analysis))
    forms.set(
      analysis,
      describeSchema((reading) => modelSchema(analysis, reading)),
    );
  return forms.get(analysis)!;
}
