import * as z from 'zod';
import { PLANES } from '../fem/section.ts';
import { CELL_TYPES, cellType, type CellName } from '../mesh/cell-types.ts';
import { validateHoledPlate } from '../mesh/holed-plate.ts';
import { sketchKeys } from '../mesh/sketch/schema.ts';
import {
  checked,
  field,
  file,
  list,
  object,
  optional,
  quantity,
  validatedBy,
  type Reading,
} from './schema.ts';
import { parseQuantity } from './units.ts';

const MOST_BOXES = 2e6;

function limitBoxes(divisions: number[], context: z.core.$RefinementCtx): void {
  const boxes = divisions.reduce((product, count) => product * count, 1);
  const message = `make ${boxes} boxes; the limit is ${MOST_BOXES}.`;
  if (boxes > MOST_BOXES) context.addIssue({ code: 'custom', path: ['divisions'], message });
}

export function meshGeometries(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const section = {
    plane: optional('Plane', 'What a 2D mesh stands for. Axisymmetry is about y.', z.enum(PLANES)),
    thickness: optional('Thickness', 'Of plane elements; one unit of length by default.', length),
  };
  const unit = z
    .string()
    .transform(validatedBy((name) => parseQuantity(`1 ${name}`, 'length', reading.units)));
  const cells = CELL_TYPES.filter(({ dimension }) => dimension > 0).map(({ name }) => name) as [CellName];
  const mesh = object({
    type: z.literal('mesh'),
    file: field('File', 'A .msh, .inp or .vtu file.', file(reading)),
    unit: optional('Unit', "Of the file's coordinates, if it is not the model's.", unit),
    deck: optional(
      'Translated deck',
      "The model was made from this deck, so the deck's other keywords are accounted for.",
      z.boolean(),
    ),
    ...section,
  });
  const block = object({
    type: z.literal('block'),
    size: field('Size', 'Along x, y and z.', list(length, 1, 2, 3)),
    divisions: field('Divisions', 'Along x, y and z.', list(z.int().min(1), 1, 2, 3)),
    cell: field('Cell', 'The kind of cell.', z.enum(cells)),
    origin: optional('Origin', 'The lowest corner.', list(quantity(reading, 'length'), 1, 2, 3)),
    ...section,
  }).superRefine((value, context) => {
    const { dimension } = cellType(value.cell);
    for (const key of ['size', 'divisions', 'origin'] as const) {
      const message = `needs ${dimension} values for ${value.cell} cells.`;
      if (value[key] && value[key].length !== dimension)
        context.addIssue({ code: 'custom', path: [key], message });
    }
    limitBoxes(value.divisions, context);
  });
  const holedPlate = object({
    type: z.literal('holedPlate'),
    size: field(
      'Size',
      'Of the quarter, along x and y. A third value, along z, gives hexahedra.',
      list(length, 2, 3),
    ),
    radius: field('Radius', 'Of the hole, whose centre is the origin.', length),
    divisions: field(
      'Divisions',
      'From the hole outwards, around it, and along z.',
      list(z.int().min(1), 2, 3),
    ),
    grading: optional(
      'Grading',
      'The length of the outermost cells over that of the innermost; 1 by default.',
      quantity(reading, 'none', { atLeast: 0.01, atMost: 100 }),
    ),
    ...section,
  }).superRefine((value, context) => {
    checked(validateHoledPlate)(value, context);
    limitBoxes(value.divisions, context);
  });
  return [mesh, block, object({ ...sketchKeys(reading), ...section }), holedPlate] as const;
}

export type MeshGeometry = z.output<ReturnType<typeof meshGeometries>[number]>;
