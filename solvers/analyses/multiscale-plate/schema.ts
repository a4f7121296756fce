// Bending of a clamped thin plate that is an array of equal cells.
import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError, type Path } from '../../errors.ts';
import { requirePhases } from '../../homogenization/validate-cell.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { dimensionsOf, phaseNames } from '../../microstructure/schema.ts';
import { meshGeometries } from '../../model/mesh-geometry.ts';
import { microstructureGeometry } from '../../model/microstructure-geometry.ts';
import { regionsSchema, required, resolveRegions } from '../../model/regions.ts';
import { field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import type { Dimension } from '../../model/units.ts';

/** One value, or a polynomial over the plate. */
function distribution(reading: Reading, dimension: Dimension) {
  const value = quantity(reading, dimension);
  const power = (axis: string) =>
    field(`Power of ${axis}`, `${axis} runs from 0 to 1 across the plate.`, z.int().min(0).max(8).default(0));
  const term = object({
    value: field('Value', 'The factor of this term.', value),
    x: power('x'),
    y: power('y'),
  });
  return z.union([value, z.array(term).min(1).max(81)]);
}

function shape(reading: Reading) {
  const thickness = optional(
    'Thickness',
    'Of the plate, where a region gives none.',
    quantity(reading, 'length', { above: 0 }),
  );
  const generated = microstructureGeometry(reading).safeExtend({ thickness });
  return {
    materials: materialsSchema(reading),
    geometry: z.discriminatedUnion('type', [...meshGeometries(reading), generated]),
    regions: regionsSchema(reading),
    plate: object({
      cells: field('Cells', 'Copies of the geometry along x and y.', list(z.int().min(1).max(10_000), 2)),
      pressure: optional(
        'Pressure',
        'On the top, towards -z: one value, or the terms of a polynomial.',
        distribution(reading, 'stress'),
      ),
      edgeDeflection: optional(
        'Edge deflection',
        'Towards -z. The clamped edges follow this surface and its slope.',
        distribution(reading, 'length'),
      ),
    }),
    analysis: object({
      type: z.literal('multiscalePlate'),
      order: field('Order', 'Only 4 has the sag of soft inserts.', z.int().min(2).max(4).default(4)),
      boundary: field(
        'Cell boundary',
        'Clamped cells are those of the paper, and a little too stiff.',
        z.enum(['clamped', 'periodic']).default('clamped'),
      ),
      divisions: field(
        'Divisions',
        'Of the shorter side of the homogenized plate, which is also solved with twice as many.',
        z.int().min(8).max(256).default(32),
      ),
      direct: optional('Direct', 'Also solves the plate with every cell meshed, and compares.', z.boolean()),
      zoom: optional(
        'Zoom',
        "A point, measured from the plate's lowest corner, whose cell is shown on its own.",
        list(quantity(reading, 'length'), 2),
      ),
    }),
  };
}

export type MultiscalePlateModel = ModelOf<ReturnType<typeof shape>>;

function refuse(holder: object | undefined, path: Path, keys: string[], cause: string): void {
  const key = keys.find((candidate) => (holder as Record<string, unknown>)?.[candidate] !== undefined);
  if (key) throw new InputError(cause, [...path, key]);
}

function validate({ materials, geometry, regions, plate }: MultiscalePlateModel): void {
  const unused = 'has no meaning for the cell of a thin plate.';
  refuse(geometry, ['geometry'], ['plane', 'extrude', 'revolve'], unused);
  refuse(geometry, ['geometry'], ['resolution'], 'asks for voxels, but this analysis needs an elementSize.');
  if (geometry.type === 'microstructure') {
    if (dimensionsOf(geometry.pattern) !== 2)
      throw new InputError('is a 3D pattern, but the cell of a plate is plane.', ['geometry', 'pattern']);
    requirePhases(phaseNames(geometry.pattern), Object.keys(regions));
  }
  for (const region of resolveRegions(regions, materials)) {
    required(region, 'stiffness', 'elastic constants (E and nu, for example)');
    refuse(region, ['regions', region.key], ['element', 'area'], unused);
    refuse(
      region.input,
      ['materials', region.materialName],
      ['yieldStress', 'flowCurve', 'atTemperature'],
      'is not supported by this analysis, which is linear.',
    );
    if (region.input && !(region.thickness ?? geometry.thickness))
      throw new InputError(`is needed, because the region "${region.key}" has none.`, [
        'geometry',
        'thickness',
      ]);
  }
  const acts = (given: typeof plate.pressure) =>
    Array.isArray(given) ? given.some(({ value }) => value !== 0) : Boolean(given);
  if (!acts(plate.pressure) && !acts(plate.edgeDeflection))
    throw new InputError('needs a pressure or an edgeDeflection that is not 0.', ['plate']);
}

function method({ analysis }: MultiscalePlateModel): Method {
  return {
    summary:
      `Two-scale expansion of a Kirchhoff plate to order ${analysis.order}. Functions of one cell give the ` +
      'effective bending stiffness, and with the derivatives of the homogenized deflection they rebuild the ' +
      'deflection inside each cell. Both scales use Morley triangles.',
    assumptions: [
      'The plate is a rectangle of whole cells, clamped on all edges, and symmetric about its middle surface.',
      'It is linear, thin beside its cells, and deflects little beside its thickness.',
      analysis.boundary === 'clamped'
        ? 'Cell functions are clamped at the sides of the cell, which is symmetric about both its mid-lines.'
        : 'Cell functions are periodic, where the paper clamps them.',
      'The expansion has no boundary layer, so it is least accurate in the cells along the edges.',
    ],
    citations: [
      'H. Dong and L. Cao, A fourth-order multi-scale computational method and its convergence analysis for ' +
        'composite Kirchhoff plates with microscopic periodic configurations, preprint.',
    ],
  };
}

export const multiscalePlate: Analysis<ReturnType<typeof shape>> = {
  type: 'multiscalePlate',
  title: 'Multiscale plate',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Plates and shells',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
