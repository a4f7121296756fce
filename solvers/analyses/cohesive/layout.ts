// From a model to its mesh, opened along the interfaces.
import type { SolveContext } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { buildBody } from '../../fem/body.ts';
import { meshWithRegions } from '../../homogenization/build-cell.ts';
import { locateInterfaces, type LocatedInterface } from '../../interfaces/locate.ts';
import { SplitBody } from '../../interfaces/split.ts';
import { AXES } from '../../materials/voigt.ts';
import { addGroups } from '../../mesh/groups.ts';
import { meshDimension } from '../../mesh/mesh.ts';
import { resolveRegions } from '../../model/regions.ts';
import { cylinderMesh } from './cylinder-cell.ts';
import { PeriodicSides } from './periodic-sides.ts';
import type { CohesiveModel } from './schema.ts';

export interface Layout {
  split: SplitBody;
  interfaces: LocatedInterface[];
  /** Of a periodic cell: the nodes that are images of each other, on the high side and on the low one. */
  images: [high: number, low: number][];
}

function meshOf({ geometry, regions, materials, interfaces }: CohesiveModel, context: SolveContext) {
  const given = resolveRegions(regions, materials);
  if (geometry.type === 'sphereInCylinder') return { mesh: cylinderMesh(geometry), regions: given };
  const normal = interfaces.find(({ equators }) => equators)?.equators;
  if (geometry.type !== 'microstructure' || !normal) return meshWithRegions(geometry, given, context);
  return meshWithRegions({ ...geometry, equators: AXES.indexOf(normal) }, given, context);
}

export function layOut(model: CohesiveModel, context: SolveContext): Layout {
  const { mesh, regions } = meshOf(model, context);
  if (meshDimension(mesh) < 3)
    throw new InputError(`is ${meshDimension(mesh)}D, but this analysis needs a solid.`, ['geometry']);
  const whole = buildBody(mesh, regions, {});
  addGroups(mesh, whole.selector, model.groups);
  const { cell } = model.analysis;
  const sides = cell && model.geometry.type !== 'sphereInCylinder' ? new PeriodicSides(whole) : undefined;
  const interfaces = locateInterfaces(whole, model.interfaces, sides?.pairs);
  const cut = new Set(interfaces.flatMap(({ pairs }) => pairs.map(({ face }) => face)));
  // The displacements of a spare node are the changes in a cell's lengths.
  const split = new SplitBody(whole, cut, cell ? 1 : 0);
  return { split, interfaces, images: sides?.images(split) ?? [] };
}
