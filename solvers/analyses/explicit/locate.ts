// The elements at a point and along a line, in the undeformed body.
import { InputError } from '../../errors.ts';
import { cross, dotProduct, norm } from '../../linalg/small.ts';
import {
  FACES_PER_CELL,
  describePoint,
  faceOf,
  meanPosition,
  nodesOfCell,
  positionOf,
} from '../../mesh/mesh.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { Element, Solid } from './solid.ts';

const LINE_POINTS = 2000;
/** How far outside an element a point may lie, over its size: the mesh of a curved edge cuts corners. */
const MARGIN = 0.05;

/** A stretch of a line within one element, as distances from its start. */
export interface Crossing extends Element {
  middle: number;
  length: number;
}

const from = (origin: number[], point: number[]) => [0, 1, 2].map((k) => (point[k] ?? 0) - (origin[k] ?? 0));

export function centreOf(mesh: Mesh, { group, element }: Element): number[] {
  return meanPosition(mesh, nodesOfCell(mesh, group.part.cells[element]));
}

/** How far a point lies outside the planes of an element's faces. */
function excessOver(mesh: Mesh, { group, element }: Element): (point: number[]) => number {
  const planes = group.part.type.faces.map((_, face) => {
    const { nodes } = faceOf(mesh, group.part.cells[element] * FACES_PER_CELL + face);
    const [a, b, c, d = c] = nodes.map((node) => positionOf(mesh, node));
    const normal = c ? cross(from(a, c), from(b, d)) : cross(from(a, b), [0, 0, 1]);
    const unit = normal.map((value) => value / norm(normal));
    return { unit, offset: dotProduct(unit, meanPosition(mesh, nodes)) };
  });
  return (point) =>
    planes.reduce((most, { unit, offset }) => Math.max(most, dotProduct(unit, point) - offset), -Infinity);
}

/** Finds the element of points that lie in the box between two corners. */
function locator({ groups, nodes: { mesh, dimensions } }: Solid, a: number[], b: number[]) {
  const candidates: (Element & {
    low: number[];
    high: number[];
    margin: number;
    excess?: (x: number[]) => number;
  })[] = [];
  const offPlane = dimensions === 2 && (a[2] !== 0 || b[2] !== 0);
  for (const group of offPlane ? [] : groups) {
    for (let element = 0; element < group.count; element++) {
      const places = Array.from(nodesOfCell(mesh, group.part.cells[element]), (node) =>
        positionOf(mesh, node),
      );
      const spans = a.slice(0, dimensions).map((_, k) => places.map((place) => place[k]));
      const margin = MARGIN * Math.min(...spans.map((span) => Math.max(...span) - Math.min(...span)));
      const low = spans.map((span) => Math.min(...span) - margin);
      const high = spans.map((span) => Math.max(...span) + margin);
      if (low.every((_, k) => low[k] <= Math.max(a[k], b[k]) && high[k] >= Math.min(a[k], b[k])))
        candidates.push({ group, element, low, high, margin });
    }
  }
  return (point: number[]): Element | undefined => {
    let [best, least]: [Element | undefined, number] = [undefined, Infinity];
    for (const own of candidates) {
      if (own.low.some((low, k) => point[k] < low || point[k] > own.high[k])) continue;
      const excess = (own.excess ??= excessOver(mesh, own))(point);
      // On a face between two elements, rounding must not decide.
      if (excess < Math.min(own.margin, least - 1e-6 * own.margin)) [best, least] = [own, excess];
    }
    return best;
  };
}

export function elementAt(solid: Solid, place: number[]): Element {
  const point = from([], place);
  const found = locator(solid, point, point)(point);
  if (!found) throw new InputError(`${describePoint(place)} lies outside the body.`, ['analysis', 'probe']);
  return found;
}

export function elementsAlong(solid: Solid, line: { from: number[]; to: number[] }): Crossing[] {
  const [start, span] = [from([], line.from), from(line.from, line.to)];
  const locate = locator(solid, start, from([], line.to));
  const step = norm(span) / LINE_POINTS;
  const distances = new Map<Element, number[]>();
  for (let i = 0.5; i < LINE_POINTS; i++) {
    const found = locate(start.map((x, k) => x + (i * span[k]) / LINE_POINTS));
    if (found) distances.set(found, [...(distances.get(found) ?? []), i * step]);
  }
  if (distances.size === 0) throw new InputError('lies outside the body.', ['analysis', 'line']);
  return [...distances].map(([{ group, element }, own]) => ({
    group,
    element,
    middle: (own[0] + own.at(-1)!) / 2,
    length: own.length * step,
  }));
}
