import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { validateCell } from '../../homogenization/validate-cell.ts';
import { PORE } from '../../materials/material.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { dimensionsOf } from '../../microstructure/schema.ts';
import { cellGeometry } from '../../model/cell-geometry.ts';
import { regionsSchema, required, resolveRegions, type Region } from '../../model/regions.ts';
import { curve, field, list, object, optional, quantity, suggest, type Reading } from '../../model/schema.ts';
import { method } from './method.ts';

function stackSchema(reading: Reading) {
  const layer = object({
    name: field('Name', 'Of its region. Layers may share one.', z.string().min(1)),
    thickness: field('Thickness', 'Along x.', quantity(reading, 'length', { above: 0 })),
    grading: optional(
      'Grading',
      'Pairs of a place in the layer, from 0 to 1, and a factor on the conductivity there.',
      curve(quantity(reading, 'none', { atLeast: 0, atMost: 1 }), quantity(reading, 'none', { above: 0 })),
    ),
  });
  return object({
    type: z.literal('stack'),
    layers: field('Layers', 'One period of a 1D medium, from x = 0.', z.array(layer).min(1).max(1000)),
    elements: field(
      'Elements',
      'Per period, shared among the layers by thickness.',
      z.int().min(4).max(10_000).default(96),
    ),
    order: field('Order', 'Of the elements.', z.enum(['linear', 'quadratic']).default('quadratic')),
  });
}

function heatingSchema(reading: Reading) {
  const width = quantity(reading, 'length', { above: 0 });
  const place = list(quantity(reading, 'length'), 1, 2);
  const count = z.int().min(1).max(1e6);
  const cells = z.union([count, list(count, 1, 2)]);
  return object({
    shape: field(
      'Shape',
      'Along each axis, with s the distance from the centre in widths: exp(-s²/2), or sin(s)/s.',
      z.enum(['gaussian', 'sinc']).default('gaussian'),
    ),
    peak: field('Peak', 'The power per volume at the centre.', quantity(reading, 'heatSource', { above: 0 })),
    width: field('Width', 'One for all axes, or one for each.', z.union([width, list(width, 1, 2)])),
    centre: optional('Centre', "The cell's lowest corner by default.", place),
    exchange: field(
      'Exchange',
      'The power lost per volume and degree. For a plate cooled on both faces, twice the film coefficient over the thickness.',
      quantity(reading, 'heatExchange', {
        above: 0,
        reason: 'Without a loss, an unbounded medium has no steady state.',
      }),
    ),
    window: optional(
      'Window',
      'The cells along each axis, around the centre, on which fields are computed. By default about six widths.',
      cells,
    ),
    points: optional(
      'Points',
      'Places, in the window or not, to give the temperature at.',
      z.array(place).max(200),
    ),
    direct: optional(
      'Direct solve',
      'The cells along each axis of a fully meshed body with a cold boundary, to measure the errors against.',
      cells,
    ),
    wavePoints: optional(
      'Wave points',
      'The wave numbers along each axis at which the first mode is found; an even number. 24 in 1D and 8 in 2D by default.',
      z.int().min(2).max(48).multipleOf(2),
    ),
  });
}

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading),
    geometry: z.discriminatedUnion('type', [stackSchema(reading), ...cellGeometry(reading).options]),
    regions: regionsSchema(reading),
    analysis: object({
      type: z.literal('bloch'),
      bands: field('Bands', 'How many the band diagram shows.', z.int().min(1).max(20).default(3)),
      bandSteps: optional(
        'Band steps',
        'Along each leg of the band diagram. 10 in 1D and 5 in 2D by default.',
        z.int().min(1).max(200),
      ),
      heating: optional(
        'Heating',
        'A source in the unbounded medium, whose temperature field is wanted.',
        heatingSchema(reading),
      ),
    }),
  };
}

export type BlochModel = ModelOf<ReturnType<typeof shape>>;
export type Stack = z.output<ReturnType<typeof stackSchema>>;
export type Heating = z.output<ReturnType<typeof heatingSchema>>;

export const NOT_PLANE = 'is 3D, but Bloch waves are computed for 1D and 2D cells only.';

function validateStack({ layers }: Stack, regions: Region[]): void {
  const names = layers.map(({ name }) => name);
  const bare = names.find((name) => !regions.some(({ key }) => key === name));
  for (const { key, materialName } of regions) {
    if (!names.includes(key))
      throw new InputError(`the stack has no layer "${key}".${suggest(key, names)}`, ['regions', key]);
    if (materialName === PORE)
      throw new InputError('cannot be a pore: no heat would pass.', ['regions', key]);
  }
  if (bare) throw new InputError(`needs a material for "${bare}".`, ['regions']);
}

function validate({ materials, geometry, regions: given }: BlochModel): void {
  const regions = resolveRegions(given, materials);
  if (geometry.type === 'stack') validateStack(geometry, regions);
  else validateCell(geometry, regions);
  if (geometry.type === 'microstructure' && dimensionsOf(geometry.pattern) === 3)
    throw new InputError(NOT_PLANE, ['geometry', 'pattern']);
  for (const region of regions) {
    const path = ['materials', region.materialName];
    const unused = (['element', 'thickness', 'area'] as const).find((key) => region[key] !== undefined);
    if (unused) throw new InputError('has no meaning for Bloch waves.', ['regions', region.key, unused]);
    if (region.input?.atTemperature)
      throw new InputError('is not supported for Bloch waves. Give constants.', [...path, 'atTemperature']);
    if (required(region, 'conductivity', 'conductivity')[0][0] === 0 && region.materialName !== PORE)
      throw new InputError(`0 is not supported. Use a small value, or "${PORE}".`, [...path, 'conductivity']);
  }
}

export const bloch: Analysis<ReturnType<typeof shape>> = {
  type: 'bloch',
  title: 'Bloch-wave homogenization',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Microstructure',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
