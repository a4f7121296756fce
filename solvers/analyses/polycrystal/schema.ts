// The effective stiffness, expansion and conductivity of a polycrystal, from those of its crystals.
import * as z from 'zod';
import type { Analysis, ModelOf } from '../../analysis.ts';
import { macroLoadKeys } from '../../homogenization/macro-load.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { field, file, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import { method } from './method.ts';
import { PROPERTIES, validate } from './validate.ts';

const grainCount = z.int().min(1).max(2000);

function orientations(reading: Reading) {
  const direction = list(quantity(reading, 'none'), 3).prefault([0, 0, 1]);
  return z.discriminatedUnion('type', [
    object({ type: z.literal('random') }),
    object({
      type: z.literal('fibre'),
      crystalAxis: field('Crystal axis', "The direction that is aligned, in the material's axes.", direction),
      direction: field('Direction', 'What it is aligned with, in x, y and z.', direction),
      spread: field(
        'Spread',
        'The root mean square of the angle between the two.',
        quantity(reading, 'angle', { atLeast: 0, atMost: 60 }).prefault(0),
      ),
    }),
    object({
      type: z.literal('identical'),
      euler: field(
        'Euler angles',
        "Bunge's angles of every grain: about z, the new x, the new z.",
        list(quantity(reading, 'angle'), 3).prefault([0, 0, 0]),
      ),
    }),
    object({
      type: z.literal('table'),
      file: field(
        'File',
        "A CSV file of Bunge's angles, with the columns phi1, Phi and phi2.",
        file(reading),
      ),
      angles: optional('Angles', 'Their unit, if the file does not tell.', z.enum(['degrees', 'radians'])),
    }),
  ]);
}

function geometry(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  const phase = object({
    material: field('Material', 'A crystal, in its own axes.', z.string().meta({ choices: 'materials' })),
    fraction: optional(
      'Fraction',
      'Of the volume. One phase may go without, and takes the rest.',
      quantity(reading, 'none', { above: 0, atMost: 1 }),
    ),
  });
  return object({
    type: z.literal('grains'),
    count: field('Count', 'Of the grains in the periodic cell.', grainCount),
    size: field('Size', 'Of the cell: one edge, or each.', z.union([length, list(length, 3)])),
    phases: field('Phases', 'What the grains are made of.', z.array(phase).min(1).max(20)),
    orientations: field(
      'Orientations',
      "How the crystals' axes lie.",
      orientations(reading).prefault({ type: 'random' }),
    ),
    sizeSpread: optional(
      'Size spread',
      'Makes Laguerre grains, grown on spheres whose diameters have this deviation over their mean. Without it they are Voronoi cells of random points.',
      quantity(reading, 'none', { atLeast: 0, atMost: 1 }),
    ),
    seed: field('Seed', 'The same seed gives the same grains.', z.int().min(0).max(1e9).default(1)),
  });
}

function settings(reading: Reading) {
  const load = object({
    ...macroLoadKeys(reading),
    surface: optional(
      'Surface',
      'Periodic by default. A free cluster of grains takes only temperatures, and bends under their gradient.',
      z.enum(['periodic', 'free']),
    ),
  });
  return object({
    type: z.literal('polycrystal'),
    properties: optional(
      'Properties',
      'The effective tensors to compute. By default, those that the crystals have.',
      z.array(z.enum(PROPERTIES)).min(1),
    ),
    route: field(
      'Route',
      'Boundary elements on the surfaces of the grains, or finite elements on voxels.',
      z.enum(['boundaryElements', 'voxels']).default('boundaryElements'),
    ),
    crossCheck: field(
      'Cross-check',
      'Solves the first cell by the other route too.',
      z.boolean().default(true),
    ),
    meshDensity: field(
      'Mesh density',
      'Boundary elements along one grain size, which is the cube root of the mean volume.',
      quantity(reading, 'none', { atLeast: 0.5, atMost: 10 }).prefault(2),
    ),
    voxelDensity: field(
      'Voxel density',
      'Voxels along one grain size.',
      quantity(reading, 'none', { atLeast: 4, atMost: 200 }).prefault(12),
    ),
    thermalBoundary: optional(
      'Thermal boundary',
      'Boundary elements prescribe the outer temperatures by default, which overrates the conductivity a little. Voxels are periodic.',
      z.enum(['prescribed', 'periodic']),
    ),
    samples: field(
      'Samples',
      'So many cells with successive seeds give means and confidence intervals.',
      z.int().min(1).max(1000).default(1),
    ),
    otherCounts: optional(
      'Other grain counts',
      'As many samples are solved for each, to show the mean and the scatter against the count.',
      z.array(grainCount).min(1).max(20),
    ),
    tolerance: field(
      'Tolerance',
      'The relative residual at which iterations stop.',
      quantity(reading, 'none', { atLeast: 1e-10, atMost: 1e-3 }).prefault(1e-6),
    ),
    maximumIterations: field('Iteration limit', 'For each system.', z.int().min(1).max(1e5).default(1000)),
    load: field('Macro load', 'The load under which local fields are shown.', load.prefault({})),
  });
}

function shape(reading: Reading) {
  return { materials: materialsSchema(reading), geometry: geometry(reading), analysis: settings(reading) };
}

export type PolycrystalModel = ModelOf<ReturnType<typeof shape>>;
export type Geometry = PolycrystalModel['geometry'];
export type Settings = PolycrystalModel['analysis'];

export const polycrystal: Analysis<ReturnType<typeof shape>> = {
  type: 'polycrystal',
  title: 'Polycrystal',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Microstructure',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
