// The cells of a periodic Laguerre tessellation in 3D, as convex polyhedra that are left whole. A point belongs to
// the site for which its squared distance, less the site's weight, is least. Lengths are of the order of a cell.
import { cross, dotProduct, identity, norm } from '../linalg/small.ts';
import type { GrainSites } from './grains.ts';

/** A corner that is no farther from a plane lies in it. The images of a site make such ties. */
const ON_PLANE = 1e-11;
const SAME_CORNER = 1e-9;

export interface CellFace {
  neighbour: number;
  /** From the neighbour's own cell to the image of it that touches this face, in periods. */
  shift: number[];
  /** Outward. */
  normal: number[];
  corners: number[][];
}

export interface Polyhedron {
  faces: CellFace[];
  volume: number;
  centroid: number[];
}

type Plane = Omit<CellFace, 'corners'> & { distance: number };

export const minus = (a: number[], b: number[]) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export function meanPoint(points: number[][], weights = points.map(() => 1)): number[] {
  const total = weights.reduce((sum, weight) => sum + weight);
  return [0, 1, 2].map((k) => points.reduce((sum, point, i) => sum + weights[i] * point[k], 0) / total);
}

export function triangleArea([a, b, c]: number[][]): number {
  return norm(cross(minus(b, a), minus(c, a))) / 2;
}

/** The triangles from a convex polygon's first corner. */
export function fanOf(corners: number[][]): number[][][] {
  return corners.slice(2).map((corner, i) => [corners[0], corners[i + 1], corner]);
}

/** Two unit vectors across a normal, which follow each other counterclockwise around it. */
export function tangentsOf(normal: number[]): number[][] {
  const across = cross(normal, Math.abs(normal[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]);
  const first = across.map((value) => value / norm(across));
  return [first, cross(normal, first)];
}

/** The distinct corners of a convex polygon, counterclockwise. */
function polygonOf(points: number[][], normal: number[]): number[][] {
  const middle = meanPoint(points);
  const [u, v] = tangentsOf(normal);
  return points
    .filter((point, i) => points.findIndex((other) => norm(minus(point, other)) < SAME_CORNER) === i)
    .map((point) => ({ point, offset: minus(point, middle) }))
    .map(({ point, offset }) => ({ point, angle: Math.atan2(dotProduct(offset, v), dotProduct(offset, u)) }))
    .sort((a, b) => a.angle - b.angle)
    .map(({ point }) => point);
}

function clip(faces: CellFace[], { distance, ...plane }: Plane): CellFace[] {
  const excessOf = (corner: number[]) => {
    const excess = dotProduct(corner, plane.normal) - distance;
    return Math.abs(excess) < ON_PLANE ? 0 : excess;
  };
  if (!faces.some(({ corners }) => corners.some((corner) => excessOf(corner) > 0))) return faces;
  const rim: number[][] = [];
  const kept = faces.map((face) => {
    const excess = face.corners.map(excessOf);
    const corners: number[][] = [];
    face.corners.forEach((corner, i) => {
      const next = (i + 1) % excess.length;
      if (excess[i] <= 0) corners.push(corner);
      if (excess[i] === 0) rim.push(corner);
      if (excess[i] * excess[next] >= 0) return;
      const share = excess[i] / (excess[i] - excess[next]);
      const crossing = corner.map((x, k) => x + share * (face.corners[next][k] - x));
      corners.push(crossing);
      rim.push(crossing);
    });
    return { ...face, corners };
  });
  return [...kept, { ...plane, corners: polygonOf(rim, plane.normal) }].filter(
    ({ corners }) => corners.length > 2,
  );
}

/** What a site's own images leave of space, around the site. */
function ownBox(site: number, size: number[]): CellFace[] {
  const corners = Array.from({ length: 8 }, (_, i) => size.map((edge, k) => edge * (((i >> k) & 1) - 0.5)));
  return identity(3).flatMap((axis) =>
    [1, -1].map((sign) => {
      const normal = axis.map((value) => value && sign);
      const own = corners.filter((corner) => dotProduct(corner, normal) > 0);
      return { neighbour: site, shift: normal, normal, corners: polygonOf(own, normal) };
    }),
  );
}

/** The borders with other sites that pass at a distance within a range, the nearest first. */
function planesBetween({ centres, weights }: GrainSites, size: number[], site: number, range: number[]) {
  const planes: Plane[] = [];
  const [offset, shift] = [new Float64Array(3), new Int32Array(3)];
  centres.forEach((centre, neighbour) => {
    // Along each axis, only the nearest image on either side can reach into the site's own box.
    for (let image = 0; image < 8 && neighbour !== site; image++) {
      for (let k = 0; k < 3; k++) {
        const gap = centre[k] - centres[site][k];
        shift[k] = (image >> k) & 1 ? (gap > 0 ? -1 : 1) : 0;
        offset[k] = gap + shift[k] * size[k];
      }
      const length = norm(offset);
      const distance = (length + (weights[site] - weights[neighbour]) / length) / 2;
      if (distance >= range[0] && distance < range[1])
        planes.push({ neighbour, shift: [...shift], normal: [...offset].map((x) => x / length), distance });
    }
  });
  return planes.sort((a, b) => a.distance - b.distance);
}

export function laguerreCells(sites: GrainSites, size: number[]): Polyhedron[] {
  return sites.centres.map((centre, site) => {
    let faces = ownBox(site, size);
    const radius = () => Math.max(...faces.flatMap(({ corners }) => corners.map((corner) => norm(corner))));
    for (let range = [-Infinity, 1.1]; range[0] < radius(); range = [range[1], 1.4 * range[1]])
      for (const plane of planesBetween(sites, size, site, range)) faces = clip(faces, plane);
    const cones = faces.flatMap(({ corners }) => fanOf(corners));
    const volumes = cones.map(([a, b, c]) => dotProduct(a, cross(b, c)) / 6);
    const centroids = cones.map((cone) => meanPoint([...cone, [0, 0, 0]]));
    const placed = (point: number[]) => point.map((x, k) => x + centre[k]);
    return {
      faces: faces.map((face) => ({ ...face, corners: face.corners.map(placed) })),
      volume: volumes.reduce((sum, volume) => sum + volume),
      centroid: placed(meanPoint(centroids, volumes)),
    };
  });
}
