// The one way from a geometry to a unit cell.
import type { SolveContext } from '../analysis.ts';
import { InputError } from '../errors.ts';
import { TENSOR_PROPERTIES, isIsotropic, orient, type TensorProperty } from '../materials/material.ts';
import { boundingBox, type Mesh } from '../mesh/mesh.ts';
import { discretisationWarnings, meshFractions, voxelFractions } from '../microstructure/describe.ts';
import { fittedMesh, generateMicrostructure, gridOf } from '../microstructure/index.ts';
import type { Microstructure, Piece } from '../microstructure/microstructure.ts';
import type { CellGeometry } from '../model/cell-geometry.ts';
import type { MeshGeometry } from '../model/mesh-geometry.ts';
import type { MicrostructureGeometry } from '../model/microstructure-geometry.ts';
import { requireAxialSymmetry, type Region } from '../model/regions.ts';
import type { MeshDomain } from '../results.ts';
import type { BoundarySettings, Cell } from './cell.ts';
import { imageCell, requireMemory, voxelCell } from './image-cell.ts';
import { meshCell } from './mesh-cell.ts';

export interface CellSettings extends BoundarySettings {
  /** The properties that will be solved for, which decide the memory needed and how pores are treated. */
  wanted: Set<TensorProperty>;
}

/**
 * The regions, with one for each piece where the pattern turns a material, and the region of each piece. `group`
 * is the name that a mesh knows it by. A region's own orientation takes the place of the pattern's.
 */
function orientedRegions(given: Region[], pieces: Piece[], wanted: Set<TensorProperty>) {
  const regions: Region[] = [];
  const groups: string[] = [];
  const regionOf = new Uint16Array(pieces.length);
  for (const region of given) {
    const { key, material, materialName } = region;
    const own = [...pieces.keys()].filter((i) => pieces[i].phase === key);
    const directed = TENSOR_PROPERTIES.some(
      (property) => wanted.has(property) && material[property] && !isIsotropic(material[property]),
    );
    if (!directed || region.axes || !pieces[own[0]].axes) {
      for (const i of own) regionOf[i] = regions.length;
      regions.push(region);
      groups.push(key);
      continue;
    }
    if (pieces[own[0]].axial)
      requireAxialSymmetry(material, materialName, ['regions', key], 'needs an orientation of its own');
    for (const i of own) {
      const { axes, name } = pieces[i];
      regionOf[i] = regions.push({ ...region, axes, material: orient(material, axes!) }) - 1;
      groups.push(name);
    }
  }
  return { regions, groups, regionOf };
}

/** The mesh of any geometry but voxels, and elastic regions that are named after its groups. */
export function meshWithRegions(
  geometry: MeshGeometry | (MicrostructureGeometry & { equators?: number }),
  given: Region[],
  context: SolveContext,
): { mesh: Mesh; regions: Region[] } {
  if (geometry.type !== 'microstructure') return { mesh: context.readMesh(geometry), regions: given };
  const microstructure = generateMicrostructure(geometry);
  const mesh = fittedMesh(microstructure, geometry);
  mesh.warnings.push(...discretisationWarnings(microstructure, meshFractions(microstructure, mesh)));
  const { regions, groups } = orientedRegions(given, microstructure.pieces, new Set(['stiffness']));
  return { mesh, regions: regions.map((region, i) => ({ ...region, key: groups[i], phase: region.key })) };
}

/** The cell of a mesh is the box around its solids, which must not be less than the pattern's. */
function requireWholeBox({ domain }: Cell, { size }: Microstructure): void {
  const { coordinates, cellNodes } = domain as MeshDomain;
  const { lengths } = boundingBox({ coordinates: coordinates as Float64Array }, cellNodes as Int32Array);
  if (size.some((edge, k) => lengths[k] < edge * (1 - 1e-9)))
    throw new InputError('leave a side of the cell all pores, which only voxels can take.', ['regions']);
}

function generatedCell(
  geometry: MicrostructureGeometry,
  given: Region[],
  settings: CellSettings,
  context: SolveContext,
): Cell {
  const { wanted } = settings;
  const microstructure = generateMicrostructure(geometry);
  const { regions, groups, regionOf } = orientedRegions(given, microstructure.pieces, wanted);
  if (geometry.resolution !== undefined) {
    const grid = gridOf(microstructure, geometry.resolution);
    requireMemory(grid, regions, wanted, context, 'Lower the resolution.');
    const pieces = microstructure.paint(grid);
    const fractions = voxelFractions(microstructure, pieces);
    const phases = pieces.map((piece) => regionOf[piece]);
    const cell = voxelCell(
      { ...grid, phases },
      regions,
      discretisationWarnings(microstructure, fractions, grid),
    );
    return { ...cell, generated: { microstructure, fractions } };
  }
  const mesh = fittedMesh(microstructure, geometry);
  const fractions = meshFractions(microstructure, mesh);
  mesh.warnings.push(...discretisationWarnings(microstructure, fractions));
  const named = regions.map((region, i) => ({ ...region, key: groups[i], phase: region.key }));
  const cell = meshCell(mesh, named, settings, wanted);
  requireWholeBox(cell, microstructure);
  return { ...cell, regions, generated: { microstructure, fractions } };
}

export function buildCell(
  geometry: CellGeometry,
  regions: Region[],
  settings: CellSettings,
  context: SolveContext,
): Cell {
  if (geometry.type === 'microstructure') return generatedCell(geometry, regions, settings, context);
  if (geometry.type === 'image') return imageCell(geometry, regions, settings.wanted, context);
  return meshCell(context.readMesh(geometry), regions, settings, settings.wanted);
}
