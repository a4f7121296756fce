import * as z from 'zod';
import { InputError } from '../errors.ts';
import {
  curve,
  field,
  list,
  object,
  optional,
  quantity,
  validatedBy,
  type Reading,
} from '../model/schema.ts';
import { materialLinkKey } from '../links/schema.ts';
import { anandSchema } from './anand.ts';
import { LAW_KEYS, behaviourOf, type LawKey } from './behaviour.ts';
import { bondsSchema } from './bonds.ts';
import { hyperelasticSchema } from './hyperelastic.ts';
import { PORE } from './material.ts';
import { spheroidsKey } from './spheroid-keys.ts';

function propertyKeys(reading: Reading) {
  const modulus = quantity(reading, 'stress', { above: 0, reason: `For an empty region, use "${PORE}".` });
  const ratio = quantity(reading, 'none');
  const nu = quantity(reading, 'none', {
    above: -1,
    below: 0.5,
    reason: 'Outside -1 to 0.5 the material has no finite, positive stiffness.',
  });
  const tensor = <Entry extends z.ZodType>(entry: Entry) =>
    z.union([entry, list(entry, 3), list(list(entry, 3), 3)]);
  const forms = 'One value, three along the material axes, or a 3 x 3 matrix.';
  const strain = quantity(reading, 'none', { atLeast: 0 });
  const stress = quantity(reading, 'stress');
  const strength = quantity(reading, 'stress', { above: 0 });
  return {
    E: optional("Young's modulus", 'Of an isotropic material, with nu.', modulus),
    nu: optional("Poisson's ratio", 'Of an isotropic material.', nu),
    G: optional('Shear modulus', 'Of an isotropic material. Give any two of E, nu, G and K.', modulus),
    K: optional('Bulk modulus', 'Of an isotropic material. Give any two of E, nu, G and K.', modulus),
    E1: optional('E1', "Young's modulus along axis 1, the fibre direction.", modulus),
    E2: optional('E2', "Young's modulus along axis 2.", modulus),
    E3: optional('E3', "Young's modulus along axis 3, of an orthotropic material.", modulus),
    nu12: optional('ν12', 'Contraction along 2 under tension along 1.', ratio),
    nu13: optional('ν13', 'Contraction along 3 under tension along 1, of an orthotropic material.', ratio),
    nu23: optional('ν23', 'Contraction along 3 under tension along 2.', ratio),
    G12: optional('G12', 'Shear modulus in the plane 1-2.', modulus),
    G13: optional('G13', 'Shear modulus in the plane 1-3, of an orthotropic material.', modulus),
    G23: optional('G23', 'Shear modulus in the plane 2-3.', modulus),
    stiffness: optional(
      'Stiffness matrix',
      '6 x 6, in the order 11, 22, 33, 23, 13, 12, for engineering shear strains.',
      list(list(quantity(reading, 'stress'), 6), 6),
    ),
    alpha: optional('Thermal expansion', forms, tensor(quantity(reading, 'expansion'))),
    conductivity: optional('Thermal conductivity', forms, tensor(quantity(reading, 'conductivity'))),
    permeability: optional('Relative magnetic permeability', forms, tensor(ratio)),
    swelling: optional('Swelling', `The strain per moisture content, for laminates. ${forms}`, tensor(ratio)),
    Xt: optional('Strength Xt', 'Of a ply along 1, in tension.', strength),
    Xc: optional('Strength Xc', 'Of a ply along 1, in compression, as a positive number.', strength),
    Yt: optional('Strength Yt', 'Of a ply along 2, in tension.', strength),
    Yc: optional('Strength Yc', 'Of a ply along 2, in compression, as a positive number.', strength),
    S12: optional('Shear strength 12', 'Of a ply.', strength),
    S23: optional('Shear strength 23', "For Hashin's criterion; half of Yc by default.", strength),
    puckSlopes: optional(
      "Puck's slopes",
      'Of the fracture curve under tension and compression; 0.35 and 0.3 by default.',
      list(quantity(reading, 'none', { above: 0, below: 1 }), 2),
    ),
    density: optional('Density', 'Mass per volume.', quantity(reading, 'density', { atLeast: 0 })),
    specificHeat: optional(
      'Specific heat',
      'For transient heat conduction.',
      quantity(reading, 'specificHeat', { above: 0 }),
    ),
    yieldStress: optional('Yield stress', 'Makes the material plastic, after von Mises.', strength),
    isotropicHardening: optional(
      'Isotropic hardening',
      'The slope of yield stress over plastic strain.',
      quantity(reading, 'stress', { atLeast: 0 }),
    ),
    kinematicHardening: optional(
      'Kinematic hardening',
      'The slope of back stress over plastic strain.',
      quantity(reading, 'stress', { atLeast: 0 }),
    ),
    flowCurve: optional(
      'Flow curve',
      'Pairs of plastic strain and yield stress, in place of yieldStress.',
      curve(strain, strength),
    ),
    backStressCurve: optional(
      'Back-stress curve',
      'Pairs of accumulated plastic strain and back stress.',
      curve(strain, stress),
    ),
  };
}

function materialKeys(reading: Reading) {
  const temperature = quantity(reading, 'temperature');
  const row = object({
    temperature: field('Temperature', 'Of this row.', temperature),
    ...propertyKeys(reading),
  });
  return object({
    ...propertyKeys(reading),
    anand: anandSchema(reading),
    spheroids: spheroidsKey(reading),
    hyperelastic: hyperelasticSchema(reading),
    bonds: bondsSchema(reading),
    expansionReference: optional(
      'Expansion reference',
      'A varying alpha is the mean from this temperature.',
      temperature,
    ),
    atTemperature: optional(
      'By temperature',
      'Each key is interpolated between the rows that give it.',
      z.array(row).min(1).max(1000),
    ),
  });
}

export type MaterialInput = z.output<ReturnType<typeof materialKeys>>;
export type Properties = Omit<MaterialInput, 'atTemperature' | 'expansionReference' | LawKey>;

export function materialSchema(reading: Reading) {
  return materialKeys(reading).transform(validatedBy((input) => behaviourOf(input)));
}

/** `laws` are those of LAW_KEYS that the analysis can take. */
export function materialsSchema(reading: Reading, laws: readonly LawKey[] = []) {
  const material = materialKeys(reading)
    .extend({ from: materialLinkKey() })
    .transform(({ from: _, ...input }): MaterialInput => input)
    .transform(validatedBy((input) => behaviourOf(input)));
  return z.record(z.string(), material).transform(
    validatedBy((materials) => {
      for (const [name, input] of Object.entries(materials)) {
        const key = LAW_KEYS.find((law) => input[law] && !laws.includes(law));
        if (key) throw new InputError('is a law that this analysis cannot take.', [name, key]);
      }
      if (!Object.hasOwn(materials, PORE)) return;
      throw new InputError(`"${PORE}" is the built-in empty region. Give this material another name.`, [
        PORE,
      ]);
    }),
  );
}
