import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { components, field, object, optional, quantity, suggest, type Reading } from '../../model/schema.ts';
import { PLATE_ASSUMPTIONS, plateKeys, validatePlate } from '../../plates/schema.ts';

export const VARYING_KEYS = ['E', 'nu', 'E1', 'E2', 'E3', 'G12', 'G13', 'G23', 'alpha'] as const;

function shape(reading: Reading) {
  const temperature = quantity(reading, 'temperature');
  const polynomial = object({
    ...components(VARYING_KEYS, z.array(quantity(reading, 'none')).min(1).max(6)).shape,
    origin: optional('Origin', 'Where T is 0. Absolute zero by default.', temperature),
  });
  return {
    ...plateKeys(reading),
    polynomials: optional(
      'Polynomials',
      'Per material and key: P1, P2 and so on of the factor 1 + P1 T + P2 T² + …, for T in kelvins.',
      z.record(z.string(), polynomial),
    ),
    analysis: object({
      type: z.literal('thermalBuckling'),
      initialTemperature: field(
        'Initial temperature',
        'At which the plate is flat and free of stress.',
        temperature,
      ),
      deflection: optional(
        'Deflection',
        'Follows the path until the largest deflection is this many thicknesses.',
        quantity(reading, 'none', { above: 0, atMost: 10 }),
      ),
      imperfection: optional(
        'Imperfection',
        'The height of an initial deflection in the shape of the first mode. A negative one points down.',
        quantity(reading, 'length'),
      ),
      increments: field('Increments', 'The least that the path takes.', z.int().min(2).max(500).default(10)),
    }),
  };
}

export type ThermalModel = ModelOf<ReturnType<typeof shape>>;

function validate(model: ThermalModel): void {
  const { materials, polynomials = {}, analysis } = model;
  validatePlate(model, ['alpha']);
  if (analysis.imperfection && !analysis.deflection)
    throw new InputError('needs a deflection to follow the path to.', ['analysis', 'imperfection']);
  for (const [name, factors] of Object.entries(polynomials)) {
    const path = ['polynomials', name];
    if (!Object.hasOwn(materials, name))
      throw new InputError(`there is no material "${name}".${suggest(name, Object.keys(materials))}`, path);
    if (materials[name].atTemperature) throw new InputError('cannot be combined with atTemperature.', path);
    const absent = VARYING_KEYS.find((key) => factors[key] && materials[name][key] === undefined);
    if (absent) throw new InputError(`"${name}" has no ${absent} to multiply.`, [...path, absent]);
  }
  const referred = Object.keys(materials).find((name) => materials[name].expansionReference !== undefined);
  if (referred)
    throw new InputError('is not supported here: alpha is the mean from the initial temperature.', [
      'materials',
      referred,
      'expansionReference',
    ]);
}

function method(): Method {
  return {
    summary:
      'Finite elements (MITC), and not the differential quadrature of the source, solve a shear-deformable plate with ' +
      'von Kármán strains. The critical temperature is the one at which the plate buckles with the properties that it ' +
      "has there. Newton's method follows the path beyond it.",
    assumptions: [
      ...PLATE_ASSUMPTIONS,
      'The temperature is uniform, the materials are elastic, and alpha is the mean from the initial temperature.',
      "In a graded layer, Young's modulus, Poisson's ratio and alpha are each mixed by volume.",
      'An imperfection is a fixed deflection free of stress.',
    ],
    citations: [
      'K. M. Liew, J. Yang and S. Kitipornchai, J. Appl. Mech. 71 (2004) 839, doi:10.1115/1.1795220.',
    ],
  };
}

export const thermalBuckling: Analysis<ReturnType<typeof shape>> = {
  type: 'thermalBuckling',
  title: 'Thermal buckling of a plate',
  shape,
  validate,
  method,
  ownPicture: true,
  family: 'Plates and shells',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
