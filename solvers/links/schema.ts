// The key by which a material or a laminate is taken from another model.
import * as z from 'zod';
import { AXES } from '../materials/voigt.ts';
import { field, object, optional } from '../model/schema.ts';

/** The keys of a material that a linked stiffness stands in place of. */
export const ELASTIC_KEY = /^(E\d?|nu\d*|G\d*|K|stiffness)$/;

const SYMMETRIES = ['anisotropic', 'orthotropic', 'transverse', 'isotropic'] as const;

export function modelName(help: string) {
  const name = z.string().min(1).meta({ choices: 'models' });
  return field('Model', `${help} Its file, or in a project its name.`, name);
}

export const materialLink = object({
  model: modelName('One that finds an effective material.'),
  // It has no default, because a ply whose fibres lie across it by mistake gives plausible numbers.
  axis1: field(
    'Axis 1',
    "That model's axis which becomes axis 1 of this material. Generated fibres run along z.",
    z.enum(AXES),
  ),
  symmetry: field(
    'Symmetry',
    'Averages the tensors to this symmetry. transverse is isotropic across axis 1.',
    z.enum(SYMMETRIES).default('anisotropic'),
  ),
});

export type MaterialLink = z.output<typeof materialLink>;

export function materialLinkKey() {
  return optional('From a model', 'Takes the constants from the result of another model.', materialLink);
}

export function laminateLinkKey() {
  const link = object({ model: modelName('A laminate analysis.') });
  return optional('From a model', 'Takes the layers and their materials from another model.', link);
}
