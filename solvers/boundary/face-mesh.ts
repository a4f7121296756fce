// Linear triangles on a flat convex face. Fields are continuous within a face and may jump at its edges, where the
// normal does. So the equations of the nodes on an edge are collocated inside: the elements are semi-discontinuous.
import Delaunator from 'delaunator';
import { cross, dotProduct, norm } from '../linalg/small.ts';
import { fanOf, meanPoint, minus, tangentsOf, triangleArea } from '../microstructure/laguerre.ts';

/** Over the element size: how near to an edge an inner node may be. */
const CLEARANCE = 0.3;
/** The shape function of an edge's node where it is collocated in one triangle. */
const OWN_SHARE = 2 / 3;
/** A triangle with less height, over its length, only joins nodes along an edge. */
const FLAT = 1e-9;

/** A point, by the nodes of a triangle that holds it and their shape functions there. */
export interface Collocation {
  nodes: number[];
  shares: number[];
}

export interface FaceMesh {
  positions: number[][];
  triangles: number[][];
  collocation: Collocation[];
  /** Per node: from its collocation point to the nearest edge of the face. */
  clearances: number[];
}

/** The distance of a point from the nearest edge, negative outside the face. */
function clearanceIn(corners: number[][], normal: number[]): (point: number[]) => number {
  const inwards = corners.map((corner, i) => cross(normal, minus(corners[(i + 1) % corners.length], corner)));
  return (point) =>
    Math.min(...inwards.map((inward, i) => dotProduct(minus(point, corners[i]), inward) / norm(inward)));
}

export function placeOf({ nodes, shares }: Collocation, positions: number[][]): number[] {
  return meanPoint(
    nodes.map((node) => positions[node]),
    shares,
  );
}

function edgeNodes(corners: number[][], size: number): number[][] {
  return corners.flatMap((corner, i) => {
    const side = minus(corners[(i + 1) % corners.length], corner);
    const count = Math.ceil(norm(side) / size - 1e-6);
    return Array.from({ length: count }, (_, k) => corner.map((x, axis) => x + (k * side[axis]) / count));
  });
}

/** A hexagonal lattice around the centroid. */
function innerNodes(corners: number[][], normal: number[], size: number): number[][] {
  const fan = fanOf(corners);
  const centre = meanPoint(
    fan.map((triangle) => meanPoint(triangle)),
    fan.map(triangleArea),
  );
  const clearanceOf = clearanceIn(corners, normal);
  const [u, v] = tangentsOf(normal);
  const reach = Math.ceil((1.2 * Math.max(...corners.map((corner) => norm(minus(corner, centre))))) / size);
  const nodes: number[][] = [];
  for (let i = -reach; i <= reach; i++) {
    for (let j = -reach; j <= reach; j++) {
      const point = centre.map((x, k) => x + size * ((i + j / 2) * u[k] + (Math.sqrt(3) / 2) * j * v[k]));
      if (clearanceOf(point) >= CLEARANCE * size) nodes.push(point);
    }
  }
  return nodes;
}

function locate(point: number[], plane: number[][], triangles: number[][]): Collocation {
  let best = { nodes: triangles[0], shares: [-Infinity] };
  for (const nodes of triangles) {
    const offsets = nodes.map((node) => [plane[node][0] - point[0], plane[node][1] - point[1]]);
    const areas = offsets.map((_, k) => {
      const [a, b] = [offsets[(k + 1) % 3], offsets[(k + 2) % 3]];
      return a[0] * b[1] - a[1] * b[0];
    });
    const shares = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
    if (Math.min(...shares) > Math.min(...best.shares)) best = { nodes, shares };
  }
  // A point that is on a side but for rounding must be singular for the triangles on both sides.
  const kept = best.shares.map((share) => (share < 1e-6 ? 0 : share));
  return { nodes: best.nodes, shares: kept.map((share) => share / (kept[0] + kept[1] + kept[2])) };
}

/** The corners run counterclockwise around the normal. */
export function meshFace(corners: number[][], normal: number[], size: number): FaceMesh {
  const rim = edgeNodes(corners, size);
  const all = [...rim, ...innerNodes(corners, normal, size)];
  const tangents = tangentsOf(normal);
  const inPlane = (point: number[]) => tangents.map((axis) => dotProduct(minus(point, corners[0]), axis));
  const { triangles: flat } = Delaunator.from(all.map(inPlane));
  const found = Array.from({ length: flat.length / 3 }, (_, k) => [
    ...flat.subarray(3 * k, 3 * k + 3),
  ]).filter((nodes) => {
    const [a, b, c] = nodes.map((node) => all[node]);
    return triangleArea([a, b, c]) > FLAT * Math.max(norm(minus(b, a)), norm(minus(c, a))) ** 2;
  });
  const used = [...new Set(found.flat())].sort((a, b) => a - b);
  const numbers = new Map(used.map((node, i) => [node, i]));
  const positions = used.map((node) => all[node]);
  const triangles = found.map((nodes) => nodes.map((node) => numbers.get(node)!));
  const plane = positions.map(inPlane);
  const collocation = positions.map((_, node): Collocation => {
    const own = triangles.filter((nodes) => nodes.includes(node));
    if (used[node] >= rim.length)
      return { nodes: own[0], shares: own[0].map((other) => Number(other === node)) };
    // Weighting by area keeps the points of two close nodes apart.
    const pieces = own.map((nodes) => nodes.map((other) => positions[other]));
    const inside = own.map((nodes, k) =>
      meanPoint(
        pieces[k],
        nodes.map((other) => (other === node ? OWN_SHARE : (1 - OWN_SHARE) / 2)),
      ),
    );
    return locate(inPlane(meanPoint(inside, pieces.map(triangleArea))), plane, triangles);
  });
  const clearances = collocation.map((own) => placeOf(own, positions)).map(clearanceIn(corners, normal));
  return { positions, triangles, collocation, clearances };
}
