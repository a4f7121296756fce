// Concrete and steel as a model gives them. The defaults of concrete are Table 1 of Rabczuk and Eibl.
import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { formatNumber } from '../../model/format.ts';
import { field, list, object, optional, quantity, validatedBy, type Reading } from '../../model/schema.ts';

function concreteKeys(reading: Reading) {
  const stress = quantity(reading, 'stress', { above: 0 });
  const strain = quantity(reading, 'none', { above: 0, atMost: 1 });
  const reduction = quantity(reading, 'none', { atLeast: 1 });
  return object({
    type: z.literal('damagePlasticity'),
    E: field("Young's modulus", 'Before any damage.', stress),
    nu: field(
      "Poisson's ratio",
      'The default damage surface is fitted to 0.22.',
      quantity(reading, 'none', { atLeast: 0.1, atMost: 0.3 }).prefault(0.22),
    ),
    density: field('Density', 'Mass per volume.', quantity(reading, 'density', { above: 0 })),
    strength: optional(
      'Strength',
      'In compression, as a positive number. Stretches the curve of compressive damage to give it.',
      stress,
    ),
    tensileStrength: optional(
      'Tensile strength',
      'Stretches the curve of tensile damage to give it.',
      stress,
    ),
    damageSurface: field(
      'Damage surface',
      'c1 to c4 of Hsieh, Ting and Chen, in terms of strain.',
      list(quantity(reading, 'none', { above: 0, atMost: 10 }), 4).prefault([
        0.0123424, 0.025166, 0.782058, 0.346384,
      ]),
    ),
    damageThreshold: field(
      'Damage threshold',
      'e0, the strain at which damage starts.',
      quantity(reading, 'none', { atLeast: 0, atMost: 1 }).prefault(2.5e-5),
    ),
    damageStrain: field(
      'Damage strain',
      "ed, the scale of Weibull's curve. Plastic flow starts there.",
      strain.prefault(2.2e-4),
    ),
    damageExponent: field(
      'Damage exponent',
      "gd, the exponent of Weibull's curve.",
      quantity(reading, 'none', { atLeast: 1, atMost: 10 }).prefault(2.5),
    ),
    compressiveReduction: field(
      'Compressive reduction',
      'rc, which divides the strain that does compressive damage under tension.',
      reduction.prefault(20),
    ),
    tensileReduction: field(
      'Tensile reduction',
      'rt, which divides the strain that does tensile damage under compression.',
      reduction.prefault(1.2),
    ),
    plasticShare: field(
      'Plastic share',
      'cp, the share of a large strain that stays.',
      quantity(reading, 'none', { atLeast: 0, below: 1 }).prefault(0.9),
    ),
    plasticGrowth: field(
      'Plastic growth',
      'ep1, the strain over which flow sets in.',
      strain.prefault(1.1e-3),
    ),
    plasticDecay: field('Plastic decay', 'ep2, the strain over which it dies away.', strain.prefault(0.4)),
    crossEffect: field(
      'Cross effect',
      'cc, the weight of shortening in the plastic surface.',
      quantity(reading, 'none', { atLeast: 0, atMost: 1 }).prefault(0.08),
    ),
    damageDelay: optional(
      'Damage delay',
      'θ, the time by which damage lags. 0.05 ms by default.',
      quantity(reading, 'waveTime', { atLeast: 0, atMost: 1e-3, reason: 'It should be below 0.07 ms.' }),
    ),
  });
}

function steelKeys(reading: Reading) {
  const stress = quantity(reading, 'stress', { above: 0 });
  return object({
    type: z.literal('hardeningSteel'),
    E: field("Young's modulus", 'Along the tendon or bar.', stress),
    density: field('Density', 'Mass per volume.', quantity(reading, 'density', { above: 0 })),
    yieldStress: field('Yield stress', 'In tension and compression.', stress),
    strength: field('Strength', 'Reached at rupture, by linear isotropic hardening.', stress),
    rupturePlasticStrain: field(
      'Plastic strain at rupture',
      'Beyond it the steel carries no tension.',
      quantity(reading, 'none', { above: 0, atMost: 1, reason: 'It is a ratio, such as 0.035.' }),
    ),
    alpha: field(
      'Thermal expansion',
      'Turns the prestrain into a cooling.',
      quantity(reading, 'expansion', { above: 0 }).prefault(1e-5),
    ),
  });
}

export type ConcreteInput = z.output<ReturnType<typeof concreteKeys>>;
export type SteelInput = z.output<ReturnType<typeof steelKeys>>;

function validate(input: ConcreteInput | SteelInput): void {
  const refuse = (key: string, value: number, cause: string) => {
    throw new InputError(`${formatNumber(value)} ${cause}`, [key]);
  };
  if (input.type === 'hardeningSteel') {
    if (input.strength < input.yieldStress) refuse('strength', input.strength, 'is below the yield stress.');
    if (input.yieldStress > 0.05 * input.E)
      refuse('yieldStress', input.yieldStress, 'is over 5 % of E. Check their units.');
    return;
  }
  for (const key of ['strength', 'tensileStrength'] as const) {
    const value = input[key];
    if (value && !(value > 1e-6 * input.E && value < 0.01 * input.E))
      refuse(key, value, 'is not between a millionth and a hundredth of E. Check their units.');
  }
}

export function materialsSchema(reading: Reading) {
  const material = z.discriminatedUnion('type', [concreteKeys(reading), steelKeys(reading)]);
  return z.record(z.string(), material.transform(validatedBy(validate)));
}
