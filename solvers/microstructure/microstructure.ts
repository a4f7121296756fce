// What every generator gives: a periodic cell that is not yet discretised.
import type { Matrix } from '../linalg/small.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { cbrt } from '../portable-math.ts';
import type { VoxelGrid } from '../voxel/grid.ts';
import type { Particle } from './particles.ts';

/** As much of a phase as has one orientation: a grain, a short fibre, or all of the matrix. */
export interface Piece {
  /** The key of its region. */
  phase: string;
  /** Of its group in a mesh. That of the phase, if this is its only piece. */
  name: string;
  /** The material's axes as columns. */
  axes?: Matrix;
  /** Set if only axis 1 has a meaning. */
  axial?: boolean;
}

export interface MeshSettings {
  elementSize: number;
  order: 'linear' | 'quadratic';
  /** For particles in 3D, as in TetrahedraSettings. */
  coarsening?: number;
  equators?: number;
}

export interface Microstructure {
  /** The box runs from the origin to here. Two values make a 2D cell. */
  size: number[];
  pieces: Piece[];
  /** Of each phase, in the exact geometry. */
  fractions: Record<string, number>;
  /** If it is inclusions in a matrix. Their phase numbers count the pieces, and the matrix is piece 0. */
  particles?: Particle[];
  warnings: string[];
  /** The piece at the centre of each voxel. */
  paint(grid: VoxelGrid): Uint16Array;
  /** With one group of cells for each piece. */
  mesh?(settings: MeshSettings, onProgress?: (fraction: number) => void): Mesh;
}

/**
 * A ratio of lengths without its last digits, which depend on the unit system. A packing would magnify that
 * difference into another cell.
 */
export function ratio(length: number, unit: number): number {
  return Number((length / unit).toPrecision(12));
}

export function boxVolume(size: number[]): number {
  return size.reduce((product, length) => product * length);
}

/** Of the square or the cube with this volume. */
export function edgeOf(volume: number, dimensions: number): number {
  return dimensions === 2 ? Math.sqrt(volume) : cbrt(volume);
}

export function wrapped(value: number, period: number): number {
  const rest = value - period * Math.floor(value / period);
  return rest < period ? rest : 0;
}
