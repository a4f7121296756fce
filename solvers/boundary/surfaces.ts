// The surface meshes of a periodic aggregate. Each boundary is meshed once, for the grains on both its sides.
import { norm } from '../linalg/small.ts';
import { fanOf, minus, triangleArea, type CellFace, type Polyhedron } from '../microstructure/laguerre.ts';
import { meshFace, type FaceMesh } from './face-mesh.ts';

/** A face narrower than this, in grain sizes, carries nothing and is left open. */
const NARROWEST = 1e-6;

export interface SurfaceFace {
  /** The same number on its other side, where the nodes are in the same order. */
  boundary: number;
  /** On the outside of the aggregate: the other side is a period away. */
  outer: boolean;
  firstNode: number;
  nodeCount: number;
}

export interface GrainSurface extends FaceMesh, Pick<Polyhedron, 'volume' | 'centroid'> {
  faces: SurfaceFace[];
  /** Per node: the outward normal, and the integral of its shape function. */
  normals: number[][];
  areas: number[];
}

function isWideEnough({ corners }: CellFace): boolean {
  const area = fanOf(corners).reduce((sum, triangle) => sum + triangleArea(triangle), 0);
  return area > NARROWEST * Math.max(...corners.map((corner) => norm(minus(corner, corners[0]))));
}

function addFace(
  surface: GrainSurface,
  mesh: FaceMesh,
  normal: number[],
  offset: number[],
  face: Pick<SurfaceFace, 'boundary' | 'outer'>,
): void {
  const firstNode = surface.positions.length;
  const renumbered = (nodes: number[]) => nodes.map((node) => firstNode + node);
  surface.faces.push({ ...face, firstNode, nodeCount: mesh.positions.length });
  mesh.positions.forEach((position, node) => {
    const { nodes, shares } = mesh.collocation[node];
    surface.positions.push(minus(position, offset));
    surface.collocation.push({ nodes: renumbered(nodes), shares });
    surface.clearances.push(mesh.clearances[node]);
    surface.normals.push(normal);
    surface.areas.push(0);
  });
  for (const nodes of mesh.triangles.map(renumbered)) {
    surface.triangles.push(nodes);
    const area = triangleArea(nodes.map((node) => surface.positions[node]));
    for (const node of nodes) surface.areas[node] += area / 3;
  }
}

export function meshSurfaces(cells: Polyhedron[], periods: number[], elementSize: number): GrainSurface[] {
  const surfaces = cells.map(({ volume, centroid }): GrainSurface => {
    return {
      volume,
      centroid,
      faces: [],
      positions: [],
      triangles: [],
      collocation: [],
      clearances: [],
      normals: [],
      areas: [],
    };
  });
  let boundary = 0;
  cells.forEach(({ faces }, grain) => {
    for (const face of faces) {
      const { neighbour, shift, normal, corners } = face;
      const isOwner = neighbour === grain ? shift.some((periodCount) => periodCount > 0) : neighbour > grain;
      if (!isOwner || !isWideEnough(face)) continue;
      const mesh = meshFace(corners, normal, elementSize);
      const shared = { boundary: boundary++, outer: shift.some(Boolean) };
      const offset = shift.map((periodCount, k) => periodCount * periods[k]);
      addFace(surfaces[grain], mesh, normal, [0, 0, 0], shared);
      addFace(surfaces[neighbour], mesh, minus([0, 0, 0], normal), offset, shared);
    }
  });
  return surfaces;
}
