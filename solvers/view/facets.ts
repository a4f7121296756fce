// Triangles and lines with a value at each vertex: what is drawn of a mesh, cut and probed.
import { cross, dotProduct } from '../linalg/small.ts';
import type { Ray, Sample } from './drawing.ts';

/** A vertex is its drawn point, its position in the model, and its value. */
export const [POINT, POSITION, VALUE, VERTEX] = [0, 3, 6, 7];

export interface Facets {
  vertices: number[];
  /** The cell of each vertex. */
  cells: number[];
  triangles: number[];
  outlines: number[];
  bars: number[];
  /** Triangles that show what lies behind them. With these, the outlines are faint. */
  translucent?: number[];
}

/** What lies beyond `position`, towards `side` of the axis, is cut away. */
export interface Cut {
  axis: number;
  position: number;
  side: 1 | -1;
}

function vertexOf({ vertices }: Facets, index: number): number[] {
  return vertices.slice(VERTEX * index, VERTEX * (index + 1));
}

function addVertex(facets: Facets, vertex: number[], cell: number): number {
  facets.vertices.push(...vertex);
  return facets.cells.push(cell) - 1;
}

function beyond({ vertices }: Facets, index: number, { axis, position, side }: Cut): number {
  return side * (vertices[VERTEX * index + POSITION + axis] - position);
}

function crossing(facets: Facets, a: number, b: number, cut: Cut): number[] | undefined {
  const [from, to] = [beyond(facets, a, cut), beyond(facets, b, cut)];
  if (from > 0 === to > 0) return undefined;
  const end = vertexOf(facets, b);
  return vertexOf(facets, a).map((start, k) => start + (from / (from - to)) * (end[k] - start));
}

/** What is left of a polygon, or of a line. */
function clip(facets: Facets, corners: number[], cut: Cut): number[] {
  const kept: number[] = [];
  corners.forEach((a, i) => {
    if (beyond(facets, a, cut) <= 0) kept.push(a);
    if (corners.length === 2 && i === 1) return;
    const between = crossing(facets, a, corners[(i + 1) % corners.length], cut);
    if (between) kept.push(addVertex(facets, between, facets.cells[a]));
  });
  return kept;
}

/** Fills each cell's section with a fan about its middle. */
function addCaps(facets: Facets, crossed: Facets, cut: Cut): void {
  const rims = new Map<number, number[][]>();
  for (let i = 0; i < crossed.triangles.length; i += 3) {
    const corners = crossed.triangles.slice(i, i + 3);
    const cell = crossed.cells[corners[0]];
    const ends = corners.map((a, k) => crossing(crossed, a, corners[(k + 1) % 3], cut));
    rims.set(cell, [...(rims.get(cell) ?? []), ...ends.filter((end) => end !== undefined)]);
  }
  for (const [cell, rim] of rims) {
    if (rim.length === 0) continue;
    const middle = rim[0].map((_, k) => rim.reduce((sum, vertex) => sum + vertex[k], 0) / rim.length);
    const centre = addVertex(facets, middle, cell);
    for (const vertex of rim) addVertex(facets, vertex, cell);
    for (let a = centre + 1; a < facets.cells.length; a += 2) {
      facets.triangles.push(centre, a, a + 1);
      facets.outlines.push(a, a + 1);
    }
  }
}

/** `crossed` holds every face of the solid cells that the plane passes through. Adds to the skin's vertices. */
export function cutFacets(skin: Facets, crossed: Facets, cut: Cut): Facets {
  const facets: Facets = { ...skin, triangles: [], outlines: [], bars: [] };
  for (let i = 0; i < skin.triangles.length; i += 3) {
    const kept = clip(facets, skin.triangles.slice(i, i + 3), cut);
    for (let k = 2; k < kept.length; k++) facets.triangles.push(kept[0], kept[k - 1], kept[k]);
  }
  for (const kind of ['outlines', 'bars'] as const) {
    for (let i = 0; i < skin[kind].length; i += 2)
      facets[kind].push(...clip(facets, skin[kind].slice(i, i + 2), cut));
  }
  addCaps(facets, crossed, cut);
  return facets;
}

/** The nearest triangle on the ray, and the field where the ray meets it. */
export function pickFacets(
  facets: Facets,
  { origin, direction }: Ray,
): (Omit<Sample, 'place'> & { cell: number }) | undefined {
  const { vertices, triangles } = facets;
  const right = cross(direction, Math.abs(direction[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]);
  // Each vertex as seen along the ray, which is then the origin of the plane (u, v).
  const [u, v, depth] = [right, cross(direction, right), direction].map((axis) => {
    const offset = dotProduct(axis, origin);
    return new Float64Array(facets.cells.length).map((_, i) => {
      const at = VERTEX * i + POINT;
      return axis[0] * vertices[at] + axis[1] * vertices[at + 1] + axis[2] * vertices[at + 2] - offset;
    });
  });
  let nearest: { depth: number; corners: number[]; weights: number[] } | undefined;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = [triangles[i], triangles[i + 1], triangles[i + 2]];
    const [p, q, r] = [u[b] * v[c] - u[c] * v[b], u[c] * v[a] - u[a] * v[c], u[a] * v[b] - u[b] * v[a]];
    const area = p + q + r;
    if (!(Math.min(p / area, q / area, r / area) > -1e-9)) continue;
    const reached = (p * depth[a] + q * depth[b] + r * depth[c]) / area;
    if (nearest && nearest.depth <= reached) continue;
    nearest = { depth: reached, corners: [a, b, c], weights: [p / area, q / area, r / area] };
  }
  if (!nearest) return undefined;
  const { corners, weights } = nearest;
  const met = Array.from({ length: VERTEX }, (_, k) =>
    corners.reduce((sum, corner, i) => sum + weights[i] * vertices[VERTEX * corner + k], 0),
  );
  return {
    point: met.slice(POINT, POINT + 3),
    position: met.slice(POSITION, POSITION + 3),
    value: met[VALUE],
    cell: facets.cells[corners[0]],
  };
}
