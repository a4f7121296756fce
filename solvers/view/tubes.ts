// Line cells with a radius, drawn as tubes.
import { cross, norm } from '../linalg/small.ts';
import type { MeshDomain } from '../results.ts';
import { POINT, VERTEX, type Facets } from './facets.ts';

/** How much a translucent surface, and an edge on it, covers what lies behind. */
export const OPACITY = { surface: 0.16, edge: 0.12 };
/** Over the model's size. A thinner tube would fall between the pixels. */
const THINNEST = 0.0015;
/** With more bars than this, a tube is a few pixels wide and needs no round outline. */
const MOST_ROUND = 20_000;

/** The lines of a tube only draw it, and are no elements. */
export function countWithoutTubes({ radii, cellIds, nodeIds, cellStart, cellNodes }: MeshDomain) {
  let lines = 0;
  const ends = new Set<number>();
  radii?.forEach((radius, cell) => {
    if (!(radius > 0)) return;
    lines++;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) ends.add(cellNodes[k]);
  });
  return { cells: cellIds.length - lines, nodes: nodeIds.length - ends.size };
}

function addTube(facets: Facets, ends: number[], radius: number, sides: number): void {
  const { vertices, cells, triangles } = facets;
  const [from, to] = ends.map((end) => vertices.slice(VERTEX * end, VERTEX * (end + 1)));
  const axis = [0, 1, 2].map((k) => to[POINT + k] - from[POINT + k]);
  if (!(norm(axis) > 0)) return;
  const side = cross(axis, Math.abs(axis[2]) < 0.9 * norm(axis) ? [0, 0, 1] : [1, 0, 0]);
  const [u, v] = [side, cross(axis, side)].map((vector) => vector.map((x) => (radius * x) / norm(vector)));
  const first = cells.length;
  for (let i = 0; i < sides; i++) {
    const angle = (2 * Math.PI * i) / sides;
    for (const end of [from, to]) {
      const vertex = end.slice();
      for (let k = 0; k < 3; k++) vertex[POINT + k] += Math.cos(angle) * u[k] + Math.sin(angle) * v[k];
      vertices.push(...vertex);
      cells.push(cells[ends[0]]);
    }
    const [here, next] = [first + 2 * i, first + 2 * ((i + 1) % sides)];
    triangles.push(here, next, next + 1, here, next + 1, here + 1);
    if (i > 0 && i < sides - 1) triangles.push(first, next, here, first + 1, here + 1, next + 1);
  }
}

/**
 * Turns the bars that have a radius into tubes, and adds to the vertices. `size` is the length drawn as 1. With
 * `seeThrough`, all other surfaces become translucent.
 */
export function withTubes(
  plain: Facets,
  radii: ArrayLike<number>,
  size: number,
  seeThrough: boolean,
): Facets {
  const facets: Facets = seeThrough
    ? { ...plain, translucent: plain.triangles, triangles: [], bars: [] }
    : { ...plain, triangles: plain.triangles.slice(), bars: [] };
  const sides = plain.bars.length > 2 * MOST_ROUND ? 3 : 8;
  for (let i = 0; i < plain.bars.length; i += 2) {
    const ends = plain.bars.slice(i, i + 2);
    const radius = radii[plain.cells[ends[0]]];
    if (radius > 0) addTube(facets, ends, Math.max(radius / size, THINNEST), sides);
    else facets.bars.push(...ends);
  }
  return facets;
}
