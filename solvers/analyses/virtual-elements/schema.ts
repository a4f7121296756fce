// Plane elasticity of a multiphase section, on polygons.
import * as z from 'zod';
import type { Analysis, Method, ModelOf } from '../../analysis.ts';
import { InputError, type Path } from '../../errors.ts';
import { requirePhases } from '../../homogenization/validate-cell.ts';
import { materialsSchema } from '../../materials/schema.ts';
import { groupsSchema } from '../../mesh/groups.ts';
import { listedPolygonKeys, polygonOptionKeys } from '../../mesh/polygons/schema.ts';
import { selectionSchema, type Selection } from '../../mesh/selection.ts';
import { dimensionsOf, phaseNames } from '../../microstructure/schema.ts';
import { meshGeometries } from '../../model/mesh-geometry.ts';
import { microstructureGeometry } from '../../model/microstructure-geometry.ts';
import { regionsSchema, required, resolveRegions } from '../../model/regions.ts';
import { field, list, object, optional, quantity, type Reading } from '../../model/schema.ts';
import type { Dimension } from '../../model/units.ts';
import { VIRTUAL_ELEMENTS_PAPER } from '../../virtual/citation.ts';

const NONLINEAR_KEYS = ['yieldStress', 'flowCurve', 'atTemperature'] as const;

function supportSchema(reading: Reading) {
  const motion = (axis: string) =>
    optional(axis, `The displacement along ${axis}.`, quantity(reading, 'length'));
  return object({
    on: selectionSchema(reading),
    fixed: optional('Fixed', 'The same as x: 0 and y: 0.', z.boolean()),
    x: motion('x'),
    y: motion('y'),
    gradient: optional(
      'Gradient',
      'Of the displacement: rows are for x and y. Times the position, it is added to those that are given.',
      list(list(quantity(reading, 'none'), 2), 2),
    ),
  });
}

function loadSchema(reading: Reading) {
  const on = selectionSchema(reading);
  const vector = <const Type extends string>(type: Type, title: string, dimension: Dimension) =>
    object({
      type: z.literal(type),
      on,
      value: field(title, 'Along x and y.', list(quantity(reading, dimension), 2)),
    });
  return z.discriminatedUnion('type', [
    vector('traction', 'Force per area', 'stress'),
    object({
      type: z.literal('pressure'),
      on,
      value: field('Pressure', 'Positive into the body.', quantity(reading, 'stress')),
    }),
    vector('force', 'Total force', 'force'),
    vector('nodalForce', 'Force on each node', 'force'),
  ]);
}

function shape(reading: Reading) {
  const section = {
    plane: field('Plane', 'What the section stands for.', z.enum(['stress', 'strain'])),
    thickness: optional(
      'Thickness',
      'One unit of length by default.',
      quantity(reading, 'length', { above: 0 }),
    ),
  };
  const listed = object({ ...listedPolygonKeys(reading), ...section });
  const generated = microstructureGeometry(reading).safeExtend(section);
  return {
    materials: materialsSchema(reading),
    geometry: z.discriminatedUnion('type', [...meshGeometries(reading), generated, listed]),
    regions: regionsSchema(reading),
    groups: groupsSchema(reading),
    supports: field('Supports', 'Prescribed displacements.', z.array(supportSchema(reading)).default([])),
    loads: field('Loads', 'On edges and nodes.', z.array(loadSchema(reading)).default([])),
    analysis: object({ type: z.literal('virtualElements'), ...polygonOptionKeys() }),
  };
}

export type VirtualModel = ModelOf<ReturnType<typeof shape>>;
export type Support = VirtualModel['supports'][number];
export type Load = VirtualModel['loads'][number];

function validateSelections({ supports, loads, groups = {} }: VirtualModel): void {
  function check(selection: Selection, path: Path): void {
    const key =
      typeof selection === 'string' ? undefined : (['cells', 'face'] as const).find((k) => selection[k]);
    if (key)
      throw new InputError('is not supported on polygons. Select by group or position.', [...path, key]);
  }
  supports.forEach(({ on }, i) => check(on, ['supports', i, 'on']));
  loads.forEach(({ on }, i) => check(on, ['loads', i, 'on']));
  for (const [name, group] of Object.entries(groups))
    for (const kind of ['faces', 'nodes'] as const)
      group[kind]?.forEach((on, i) => check(on, ['groups', name, kind, i]));
}

function validate(model: VirtualModel): void {
  const { geometry, analysis, supports } = model;
  if (geometry.plane !== 'stress' && geometry.plane !== 'strain') {
    const cause = geometry.plane ? `"${geometry.plane}" is not supported by virtual elements.` : 'is needed.';
    throw new InputError(`${cause} Give stress or strain.`, ['geometry', 'plane']);
  }
  if (geometry.type === 'polygons' && analysis.cells === 'voronoi')
    throw new InputError('"voronoi" needs a mesh or shapes. Listed polygons are used as given.', [
      'analysis',
      'cells',
    ]);
  if (geometry.type === 'microstructure') {
    if (dimensionsOf(geometry.pattern) !== 2)
      throw new InputError('is a 3D pattern, but virtual elements are plane.', ['geometry', 'pattern']);
    if (geometry.resolution !== undefined)
      throw new InputError('asks for voxels, but virtual elements need an elementSize.', [
        'geometry',
        'resolution',
      ]);
    requirePhases(phaseNames(geometry.pattern), Object.keys(model.regions));
  }
  for (const region of resolveRegions(model.regions, model.materials)) {
    required(region, 'stiffness', 'elastic constants (E and nu, for example)');
    const key = NONLINEAR_KEYS.find((candidate) => region.input?.[candidate] !== undefined);
    if (key)
      throw new InputError('is not supported by virtual elements, which are linear.', [
        'materials',
        region.materialName,
        key,
      ]);
  }
  supports.forEach(({ fixed, x, y, gradient }, i) => {
    if (fixed && (x ?? y ?? gradient) !== undefined)
      throw new InputError('cannot be combined with x, y or gradient.', ['supports', i, 'fixed']);
    if (!fixed && (x ?? y) === undefined) throw new InputError('needs x, y or fixed.', ['supports', i]);
  });
  validateSelections(model);
}

function method({ geometry, analysis }: VirtualModel): Method {
  return {
    summary:
      'First-order virtual elements on polygons. The stiffness of each is that of its mean strain, which its ' +
      'boundary gives exactly, plus a diagonal stabilisation of the motion that is not linear.',
    assumptions: [
      `The phases are linear and perfectly bonded, strains are small, and the section is in plane ${geometry.plane}.`,
      'Each element has one strain and one stress, so a peak is averaged over the element that holds it.',
      ...(analysis.singleElements?.length
        ? ['An inclusion that is one element has only its mean stress.']
        : []),
    ],
    citations: [VIRTUAL_ELEMENTS_PAPER],
  };
}

export const virtualElements: Analysis<ReturnType<typeof shape>> = {
  type: 'virtualElements',
  title: 'Virtual elements',
  shape,
  validate,
  ownPicture: true,
  method,
  family: 'Solids',
  loadSolver: () => import('./solve.ts'),
  loadCases: () => import('./verify.ts'),
};
