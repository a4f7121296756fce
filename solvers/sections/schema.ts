// A cross-section as a model gives it. y points right and z up.
import * as z from 'zod';
import { field, list, object, optional, quantity, type Reading } from '../model/schema.ts';

export const MOST_CORNERS = 1000;
export const MOST_BARS = 300;
const MOST_SHAPES = 100;
const MOST_LAYERS = 200;

const materialName = () => z.string().min(1).meta({ choices: 'materials' });

function shapeSchema(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const point = list(quantity(reading, 'length'), 2);
  const width = field('Width', 'Along y.', length);
  const height = field('Height', 'Along z.', length);
  const web = field('Web thickness', 'Of the upright part.', length);
  const flange = field('Flange thickness', 'Of the level part.', length);
  const name = optional('Name', 'For results, and for other keys to refer to.', z.string().min(1));
  const filling = {
    material: optional('Material', 'One of the materials. A hole has none.', materialName()),
    hole: optional('Hole', 'Cuts the shape out of those before it.', z.boolean()),
    name,
  };
  const placing = {
    centre: optional(
      'Centre',
      'y and z of the middle of its width and height. The origin by default.',
      point,
    ),
    rotation: optional('Rotation', 'About the centre, from y towards z.', quantity(reading, 'angle')),
  };
  const common = { ...filling, ...placing };
  const layer = object({
    thickness: field('Thickness', 'Along z.', length),
    material: field('Material', 'One of the materials.', materialName()),
    width: optional('Width', "In place of the stack's.", length),
  });
  return z.discriminatedUnion('type', [
    object({ type: z.literal('rectangle'), width, height, ...common }),
    object({
      type: z.literal('circle'),
      diameter: field('Diameter', 'The outer one.', length),
      wall: optional('Wall thickness', 'Makes it a tube.', length),
      ...common,
    }),
    object({
      type: z.literal('I'),
      width,
      height,
      web,
      flange,
      bottomWidth: optional('Bottom width', 'Of the bottom flange, if it differs.', length),
      bottomFlange: optional('Bottom thickness', 'Of the bottom flange, if it differs.', length),
      rootRadius: optional('Root radius', 'Of the fillets between web and flanges.', length),
      ...common,
    }),
    object({ type: z.literal('T'), width, height, web, flange, ...common }),
    object({ type: z.literal('L'), width, height, web, flange, ...common }),
    object({ type: z.literal('box'), width, height, web, flange, ...common }),
    object({
      type: z.literal('polygon'),
      points: field('Corners', 'Pairs of y and z, in turn.', z.array(point).min(3).max(MOST_CORNERS)),
      ...filling,
    }),
    object({
      type: z.literal('layers'),
      width,
      layers: field('Layers', 'From the bottom up.', z.array(layer).min(1).max(MOST_LAYERS)),
      name,
      ...placing,
    }),
  ]);
}

export function barsSchema<Extra extends z.ZodRawShape>(reading: Reading, extra: Extra) {
  const length = quantity(reading, 'length', { above: 0 });
  const point = list(quantity(reading, 'length'), 2);
  const count = field('Count', 'They are evenly spaced.', z.int().min(2).max(MOST_BARS));
  const common = {
    material: field('Material', 'One of the materials.', materialName()),
    diameter: optional('Diameter', 'Of each. Give this or the area.', length),
    area: optional('Area', 'Of each. Give this or the diameter.', quantity(reading, 'area', { above: 0 })),
    ...extra,
  };
  const group = z.discriminatedUnion('type', [
    object({
      type: z.literal('points'),
      points: field('Places', 'Pairs of y and z.', z.array(point).min(1).max(MOST_BARS)),
      ...common,
    }),
    object({
      type: z.literal('row'),
      from: field('From', 'y and z of the first.', point),
      to: field('To', 'y and z of the last.', point),
      count,
      ...common,
    }),
    object({
      type: z.literal('ring'),
      radius: field('Radius', 'To their centres. The first is at the top.', length),
      centre: optional('Centre', 'The origin by default.', point),
      count,
      ...common,
    }),
  ]);
  return z.array(group).max(MOST_BARS);
}

/** The keys of a section without prestress. */
export function reinforcedKeys(reading: Reading) {
  const shapes = z.array(shapeSchema(reading)).min(1).max(MOST_SHAPES);
  return {
    shapes: field('Shapes', 'y points right and z up. Later shapes cover earlier ones.', shapes),
    bars: optional('Bars', 'Bonded. Each displaces the material around it.', barsSchema(reading, {})),
  };
}

export function sectionSchema(reading: Reading) {
  const tendons = barsSchema(reading, {
    prestress: optional(
      'Effective prestress',
      'Its stress in the unloaded section, after all losses. Give this or the prestrain.',
      quantity(reading, 'stress', { above: 0 }),
    ),
    prestrain: optional(
      'Prestrain',
      'Its strain where the material around it has none. Give this or the prestress.',
      quantity(reading, 'none', { atLeast: 0, atMost: 0.05 }),
    ),
  });
  return object({
    ...reinforcedKeys(reading),
    tendons: optional('Tendons', 'Bonded and straight.', tendons),
  });
}

export type SectionInput = z.output<ReturnType<typeof sectionSchema>>;
export type ShapeInput = SectionInput['shapes'][number];
export type BarsInput = NonNullable<SectionInput['tendons']>[number];
