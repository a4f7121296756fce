// Heat and deformation of a block, plate or shell that is built of periodic cells.
import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { cellGeometry } from '../../model/cell-geometry.ts';
import { regionsSchema } from '../../model/regions.ts';
import { components, curve, field, list, object, optional, quantity } from '../../model/schema.ts';
import type { Reading } from '../../model/schema.ts';
import { validate } from './validate.ts';

export const SIDES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'] as const;

function structureSchema(reading: Reading) {
  return object({
    cells: field('Cells', 'Along x, y and the thickness z.', list(z.int().min(1).max(1e6), 3)),
    size: optional(
      'Size',
      'Along the mid-surface and through the thickness. It stretches the cell, which otherwise keeps its size.',
      list(quantity(reading, 'length', { above: 0 }), 3),
    ),
    radii: optional(
      'Radii',
      'Of the mid-surface, where x or y is an arc. Positive if zmin is the inner side.',
      components(['x', 'y'], quantity(reading, 'length')),
    ),
    elements: optional(
      'Elements',
      'Quadratic bricks along x, y and z. By default one per cell, but from 4 to 8.',
      list(z.int().min(1), 3),
    ),
  });
}

function temperatureHistory(reading: Reading) {
  const temperature = quantity(reading, 'temperature');
  return z.union([temperature, curve(quantity(reading, 'time'), temperature)]);
}

function supportSchema(reading: Reading) {
  const motion = (axis: string) =>
    optional(axis, `The displacement along the shell's ${axis}.`, quantity(reading, 'length'));
  return object({
    on: field('On', 'A side of the structure.', z.enum(SIDES)),
    fixed: optional('Fixed', 'No displacement at all.', z.boolean()),
    x: motion('x'),
    y: motion('y'),
    z: motion('z'),
    temperature: optional(
      'Temperature',
      'One value, or pairs of time and value.',
      temperatureHistory(reading),
    ),
  });
}

function loadSchema(reading: Reading) {
  const on = field('On', 'One of the two surfaces.', z.enum(['zmin', 'zmax']));
  const amplitude = optional(
    'Amplitude',
    'Pairs of time and factor. Without it the load acts from the start.',
    curve(quantity(reading, 'time'), quantity(reading, 'none', { atLeast: 0 })),
  );
  const load = <const Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
    object({ type: z.literal(type), ...shape, amplitude });
  return z.discriminatedUnion('type', [
    load('heatSource', { value: field('Heat source', 'Per volume.', quantity(reading, 'heatSource')) }),
    load('bodyForce', {
      value: field('Force per volume', "Along the shell's axes.", list(quantity(reading, 'bodyForce'), 3)),
    }),
    load('pressure', {
      on,
      value: field('Pressure', 'Positive into the body.', quantity(reading, 'stress')),
    }),
    load('heatFlux', { on, value: field('Heat flux', 'Into the body.', quantity(reading, 'heatFlux')) }),
    load('film', {
      on,
      coefficient: field(
        'Film coefficient',
        'The amplitude scales it.',
        quantity(reading, 'filmCoefficient', { above: 0 }),
      ),
      ambient: field(
        'Ambient temperature',
        'One value, or pairs of time and value.',
        temperatureHistory(reading),
      ),
    }),
  ]);
}

function analysisSchema(reading: Reading) {
  return object({
    type: z.literal('multiscaleShell'),
    duration: optional(
      'Duration',
      'Without one, the steady state is found.',
      quantity(reading, 'time', { above: 0 }),
    ),
    steps: optional('Steps', 'Of equal length. 50 by default.', z.int().min(1).max(100_000)),
    frames: optional(
      'Frames',
      'Evenly spaced times at which the fields are reconstructed. 5 by default.',
      z.int().min(1).max(50),
    ),
    order: field('Order', 'Of the reconstruction: 1 or 2.', z.int().min(1).max(2).default(2)),
    zoom: optional(
      'Zoom',
      "A point, in the shell's x, y and z. The cell that holds it is reconstructed on its own.",
      list(quantity(reading, 'length'), 3),
    ),
    direct: optional('Direct simulation', 'Also solves with every cell meshed, and compares.', z.boolean()),
    boundary: field(
      'Cell boundary',
      'Of the cell functions. Zero suits only inclusions that stay clear of it.',
      z.enum(['periodic', 'zero']).default('periodic'),
    ),
    temperatureRange: optional(
      'Temperature range',
      "Over which the cell is tabulated. That of the materials' tables by default.",
      list(quantity(reading, 'temperature'), 2),
    ),
    temperatureSamples: optional(
      'Temperature samples',
      'Evenly spaced over that range. 5 by default.',
      z.int().min(3).max(200),
    ),
    thicknessSamples: optional(
      'Thickness samples',
      'Of a curved shell, whose cells widen outwards. 3 by default.',
      z.int().min(3).max(25),
    ),
    chainRule: optional(
      'Chain rule',
      'False leaves out of the second order how the cell functions change with temperature. For comparison only.',
      z.boolean(),
    ),
  });
}

function shape(reading: Reading) {
  return {
    materials: materialsSchema(reading),
    geometry: cellGeometry(reading),
    regions: regionsSchema(reading),
    structure: field('Structure', 'What the cell is repeated into.', structureSchema(reading)),
    initialTemperature: field(
      'Initial temperature',
      'At which the structure is free of stress.',
      quantity(reading, 'temperature'),
    ),
    supports: field(
      'Supports',
      'Prescribed temperatures and displacements. Without a displacement, only heat is solved for.',
      z.array(supportSchema(reading)).default([]),
    ),
    loads: field('Loads', 'In the volume and on the surfaces.', z.array(loadSchema(reading)).default([])),
    analysis: analysisSchema(reading),
  };
}

export type ShellModel = ModelOf<ReturnType<typeof shape>>;

function method({ analysis, structure }: ShellModel): Method {
  const { x, y } = structure.radii ?? {};
  return {
    summary:
      'Higher-order multiscale analysis. Cell problems, tabulated over temperature and thickness, give the ' +
      'properties of a homogenized solid in curvilinear coordinates. Its heat conduction and deformation are ' +
      `solved in turn, and the fields within the cells are reconstructed to order ${analysis.order}.`,
    assumptions: [
      'The phases are elastic and perfectly bonded, and strains are small. Properties depend on temperature.',
      `The cell is small against the distance over which the fields vary. Its functions are ${analysis.boundary} on its boundary.`,
      'Within about one cell of a surface or a support the reconstruction lacks the boundary layer.',
      analysis.duration
        ? "Heat is stepped by the backward Euler rule with the last step's strain rate, and motion by Newmark's method."
        : 'The state is steady.',
      ...(x && y ? ['The doubly curved shell is shallow: its mid-surface has the metric of a plane.'] : []),
    ],
    citations: [
      'H. Dong, X. Guan and Y. Nie, Higher-order multi-scale method for high-accuracy nonlinear thermo-mechanical simulation of heterogeneous shells (preprint).',
    ],
  };
}

export const multiscaleShell: Analysis<ReturnType<typeof shape>> = {
  type: 'multiscaleShell',
  title: 'Multiscale shell',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Plates and shells',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
