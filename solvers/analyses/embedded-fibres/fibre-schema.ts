// A family of fibres: their course, their section, and what acts on them.
import * as z from 'zod';
import { AXES } from '../../materials/voigt.ts';
import { field, file, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import type { Dimension } from '../../model/units.ts';

export const MOST_ELEMENTS = 200_000;

function parts(reading: Reading) {
  return {
    size: quantity(reading, 'length', { above: 0 }),
    vector: (title: string, help: string, dimension: Dimension = 'length') =>
      field(title, help, list(quantity(reading, dimension), 3)),
  };
}

function commonKeys(reading: Reading) {
  const { size, vector } = parts(reading);
  const end = (title: string) =>
    optional(
      title,
      'Supports and loads on this end of each fibre.',
      object({
        fix: optional('Fix', 'What is held.', z.array(z.enum([...AXES, 'rotation']))),
        displacement: vector('Displacement', 'Of the fixed directions; 0 by default.').optional(),
        force: vector('Force', 'Along x, y and z.', 'force').optional(),
        moment: vector('Moment', 'About x, y and z.', 'moment').optional(),
      }),
    );
  const name = z.union([z.string(), z.number()]).transform(String);
  return {
    name: optional('Name', 'For tables and pictures.', name),
    material: field('Material', 'An elastic one.', name.meta({ choices: 'materials' })),
    diameter: field('Diameter', 'Of the round section.', size),
    repeat: optional(
      'Repeat',
      'Makes shifted copies.',
      object({
        count: field('Count', 'With the original.', z.int().min(1).max(10_000)),
        step: vector('Step', 'From one copy to the next.'),
      }),
    ),
    elementLength: optional('Element length', "The longest; 2.5 times the solid's by default.", size),
    elements: optional('Elements', 'Per fibre, in place of their length.', z.int().min(1).max(MOST_ELEMENTS)),
    beam: optional(
      'Beam theory',
      'By default torsion-free for straight fibres, and Kirchhoff-Love for curved ones.',
      z.enum(['torsionFree', 'kirchhoffLove']),
    ),
    lineLoad: vector('Line load', 'Force per length, on the whole fibre.', 'lineLoad').optional(),
    embeddedLineLoad: vector('Embedded line load', 'On the part inside the solid.', 'lineLoad').optional(),
    start: end('Start'),
    end: end('End'),
  };
}

export function familySchema(reading: Reading) {
  const { size, vector } = parts(reading);
  const family = <const Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
    object({ type: z.literal(type), ...shape, ...commonKeys(reading) });
  const bendRadius = optional(
    'Bend radius',
    'Of the axis, between straight legs. Without it, a smooth curve passes through the points.',
    size,
  );
  const panel = {
    origin: vector('Corner', 'Of the rectangle that is filled.'),
    along: vector('First edge', 'From the corner.'),
    across: vector('Second edge', 'From the corner.'),
  };
  return z.discriminatedUnion('type', [
    family('line', { from: vector('From', 'The start.'), to: vector('To', 'The end.') }),
    family('polyline', {
      points: field(
        'Points',
        'If the last is the first, the fibre is a closed loop.',
        z.array(list(quantity(reading, 'length'), 3)).min(2),
      ),
      bendRadius,
    }),
    family('helix', {
      origin: vector('Origin', 'The point of the axis at which it starts.'),
      axis: vector('Axis', 'The direction in which it advances.', 'none'),
      radius: field('Radius', "From the axis to the fibre's own.", size),
      pitch: field(
        'Pitch',
        'The advance of one turn. 0 makes a hoop.',
        quantity(reading, 'length', { atLeast: 0 }),
      ),
      turns: field('Turns', 'Need not be whole.', quantity(reading, 'none', { above: 0, atMost: 10_000 })),
      leftHanded: optional('Left-handed', 'It is right-handed by default.', z.boolean()),
      startAngle: optional('Start angle', 'From x, or from y if the axis is x.', quantity(reading, 'angle')),
    }),
    family('grid', {
      ...panel,
      spacing: field(
        'Spacing',
        'Of the bars along the first edge, and of those along the second.',
        list(size, 2),
      ),
    }),
    family('ply', {
      ...panel,
      angle: field('Angle', 'From the first edge towards the second.', quantity(reading, 'angle')),
      spacing: field('Spacing', 'Between the axes of neighbours.', size),
    }),
    family('file', {
      file: field('File', 'A CSV file of polylines, with the columns fibre, x, y and z.', file(reading)),
      bendRadius,
    }),
  ]);
}

export type FamilyInput = z.output<ReturnType<typeof familySchema>>;
export type FamilyOf<Type extends FamilyInput['type']> = Extract<FamilyInput, { type: Type }>;
export const ENDS = ['start', 'end'] as const;
