// Where a model's interfaces lie, and their laws.
import * as z from 'zod';
import { InputError } from '../errors.ts';
import { AXES } from '../materials/voigt.ts';
import { selectionSchema } from '../mesh/selection.ts';
import { formatNumber } from '../model/format.ts';
import { field, list, object, optional, quantity, validatedBy, type Reading } from '../model/schema.ts';
import { BilinearLaw } from './bilinear-law.ts';
import type { TractionLaw } from './law.ts';
import { NeedlemanLaw } from './needleman-law.ts';
import { INTEGRATIONS } from './rules.ts';

const MOST_INTERFACES = 200;

function lawSchema(reading: Reading) {
  const stress = quantity(reading, 'stress', { above: 0 });
  const energy = quantity(reading, 'areaEnergy', { above: 0 });
  const strength = field('Strength', 'The largest traction in pure opening.', stress);
  return z.discriminatedUnion('type', [
    object({
      type: z.literal('needleman'),
      strength,
      criticalOpening: field(
        'Critical opening',
        'At which nothing is left. The fracture energy is 9/16 of this times the strength.',
        quantity(reading, 'length', { above: 0 }),
      ),
      shearRatio: field(
        'Shear ratio',
        'The stiffness in shear over that in opening. Slip alone never breaks this interface.',
        quantity(reading, 'none', { atLeast: 0, atMost: 1000 }).prefault(1),
      ),
    }),
    object({
      type: z.literal('bilinear'),
      strength,
      energy: field('Fracture energy', 'In pure opening, GIc.', energy),
      shearStrength: optional('Shear strength', 'The strength by default.', stress),
      shearEnergy: optional('Shear fracture energy', 'GIIc. That in opening by default.', energy),
      exponent: field(
        'Mixed-mode exponent',
        "Of Benzeggagh and Kenane's rule.",
        quantity(reading, 'none', { atLeast: 0.5, atMost: 10 }).prefault(2),
      ),
      stiffness: optional(
        'Stiffness',
        'Traction per jump before damage, and in contact. By default the peak is at 1 % of the final jump.',
        quantity(reading, 'bodyForce', { above: 0 }),
      ),
    }),
  ]);
}

function interfaceKeys(reading: Reading) {
  const name = z.union([z.string(), z.number()]).transform(String);
  return object({
    name: optional('Name', 'For the results.', name),
    on: optional(
      'On',
      'A named surface, or conditions: the inner faces whose nodes it holds.',
      selectionSchema(reading),
    ),
    between: optional('Between', 'Two regions: the faces that they share.', list(name, 2)),
    equators: optional(
      'Equators',
      'Of generated particles: the plane across this axis through the centre of each.',
      z.enum(AXES),
    ),
    precrack: optional(
      'Precrack',
      'The part that is broken from the start. Its faces still touch.',
      selectionSchema(reading),
    ),
    law: field('Law', 'The traction over the jump in displacement.', lawSchema(reading)),
    integration: optional(
      'Integration',
      'Of six-node faces; seven points by default. Subtriangles are four linear pieces.',
      z.enum(INTEGRATIONS),
    ),
  });
}

export type InterfaceInput = z.output<ReturnType<typeof interfaceKeys>>;

export function tractionLaw({ law }: InterfaceInput): TractionLaw {
  return law.type === 'needleman' ? new NeedlemanLaw(law) : new BilinearLaw(law);
}

function validate({ on, between, equators, law }: InterfaceInput): void {
  if ([on, between, equators].filter((place) => place !== undefined).length !== 1)
    throw new InputError('needs exactly one of on, between and equators.');
  if (between && between[0] === between[1]) throw new InputError(`names "${between[0]}" twice.`, ['between']);
  if (law.type !== 'bilinear') return;
  const { stiffness, leastStiffness } = new BilinearLaw(law);
  if (stiffness > leastStiffness) return;
  throw new InputError(
    `${formatNumber(stiffness)} must be above ${formatNumber(leastStiffness)}, or the peak would store more than the fracture energy.`,
    ['law', 'stiffness'],
  );
}

export function interfacesSchema(reading: Reading) {
  const entry = interfaceKeys(reading).transform(validatedBy<InterfaceInput>(validate));
  return field('Interfaces', 'The surfaces that may break.', z.array(entry).max(MOST_INTERFACES).default([]));
}
