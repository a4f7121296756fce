import { within } from '../errors.ts';
import type { MeshGeometry } from '../model/mesh-geometry.ts';
import { blockMesh } from './block.ts';
import { holedPlateMesh } from './holed-plate.ts';
import type { Mesh } from './mesh.ts';
import { sketchMesh } from './sketch/index.ts';

/** A geometry that needs no file. */
export type DrawnGeometry = Exclude<MeshGeometry, { type: 'mesh' }>;

/** The window's worker and the solver both mesh through this, and so get the same mesh. */
export function generateMesh(geometry: DrawnGeometry, onProgress?: (fraction: number) => void): Mesh {
  if (geometry.type === 'block') return blockMesh(geometry, onProgress);
  if (geometry.type === 'holedPlate') return holedPlateMesh(geometry);
  return within(['geometry'], () => sketchMesh(geometry, onProgress));
}
