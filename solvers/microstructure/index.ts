// From a geometry to its microstructure, and from that to voxels or a mesh. The window's worker and the solver
// both come through here, and so get the same cell.
import { InputError, within } from '../errors.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { formatNumber } from '../model/format.ts';
import { seedOf, type MicrostructureGeometry } from '../model/microstructure-geometry.ts';
import { seededRandom } from '../random.ts';
import { voxelCount, type Triple, type VoxelGrid } from '../voxel/grid.ts';
import { grains } from './grains.ts';
import { inclusions } from './inclusions.ts';
import { layers } from './layers.ts';
import { ratio, type Microstructure } from './microstructure.ts';
import { plainWeave } from './weave.ts';

const MOST_VOXELS = 2 ** 27;

export function generateMicrostructure(geometry: MicrostructureGeometry): Microstructure {
  const { pattern } = geometry;
  const random = seededRandom(seedOf(geometry));
  if (pattern.type === 'layers') return layers(pattern);
  if (pattern.type === 'plainWeave') return plainWeave(pattern);
  if (pattern.type === 'grains') return grains(pattern, random);
  return within(['geometry', 'pattern'], () => inclusions(pattern, random));
}

/** The voxels fill the box exactly, and are as near to cubes as that allows. */
export function gridOf({ size: box }: Microstructure, resolution: number | number[]): VoxelGrid {
  const counts = Array.isArray(resolution)
    ? resolution
    : box.map((edge) => Math.max(1, Math.round(resolution * ratio(edge, Math.max(...box)))));
  const size: Triple = [counts[0], counts[1], counts[2] ?? 1];
  if (voxelCount(size) > MOST_VOXELS)
    throw new InputError(`makes ${size.join(' x ')} voxels; the limit is ${formatNumber(MOST_VOXELS, 3)}.`, [
      'geometry',
      'resolution',
    ]);
  return {
    size,
    spacing: size.map((count, k) => (k < box.length ? box[k] / count : box[0] / size[0])) as Triple,
  };
}

/** A periodic mesh that follows the interfaces, with a group of cells for each phase and for each piece. */
export function fittedMesh(
  microstructure: Microstructure,
  { elementSize, order = 'quadratic', coarsening, equators }: MicrostructureGeometry & { equators?: number },
  onProgress?: (fraction: number) => void,
): Mesh {
  const mesh = within(['geometry'], () =>
    microstructure.mesh!({ elementSize: elementSize!, order, coarsening, equators }, onProgress),
  );
  const cells = new Map(
    mesh.groups.flatMap(({ name, kind, members }) => (kind === 'cells' ? [[name, members]] : [])),
  );
  for (const [name, pieces] of Map.groupBy(microstructure.pieces, ({ phase }) => phase)) {
    if (pieces.length === 1) continue;
    const members = Int32Array.from(pieces.flatMap((piece) => [...(cells.get(piece.name) ?? [])])).sort();
    mesh.groups.unshift({ name, kind: 'cells', members });
  }
  return mesh;
}
