// What a material goes through at one point of a solved structure.
import { InputError } from '../errors.ts';
import { formatNumber } from '../model/format.ts';
import type { MeshDomain } from '../results.ts';

export const FACES = ['bottom', 'middle', 'top'] as const;

export interface Place {
  /** In the undeformed model. */
  at?: number[];
  /** Counted from 1 at the bottom. */
  ply?: number;
  face?: (typeof FACES)[number];
}

/** In the material's own axes. */
export interface PointState {
  /** The place in words. */
  where: string;
  material: string;
  /** Thermal strain included. A component that is left out is one whose stress is zero. */
  strain: (number | undefined)[];
  stress: number[];
  temperatureChange: number;
  /** What the state leaves out. */
  notes: string[];
  warnings: string[];
}

const written = (position: ArrayLike<number>) =>
  `(${Array.from(position, (x) => formatNumber(x)).join(', ')})`;

/** The node nearest a place. Where regions meet, it is taken on the side of the nearer cell. */
export function nearestPoint(domain: MeshDomain, at: number[] | undefined) {
  if (!at) throw new InputError('A place is needed: give its coordinates.');
  const { coordinates, cellStart, cellNodes, regionNodes, nodeIds } = domain;
  const offset = (node: number, k: number) => coordinates[3 * node + k] - (at[k] ?? 0);
  let [node, least] = [0, Infinity];
  for (const other of cellNodes) {
    const distance = offset(other, 0) ** 2 + offset(other, 1) ** 2 + offset(other, 2) ** 2;
    if (distance < least) [node, least] = [other, distance];
  }
  let found = { cell: 0, point: 0, away: Infinity, reach: 0 };
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    const listed = cellNodes.subarray(cellStart[cell], cellStart[cell + 1]);
    if (!listed.includes(node)) continue;
    const nodes = [...listed];
    const centre = [0, 1, 2].map((k) => nodes.reduce((sum, own) => sum + offset(own, k), 0) / nodes.length);
    const away = Math.hypot(...centre);
    if (away >= found.away) continue;
    const reach = Math.max(...nodes.map((own) => Math.hypot(...centre.map((x, k) => x - offset(own, k)))));
    found = { cell, point: regionNodes[cellStart[cell] + nodes.indexOf(node)], away, reach };
  }
  const where = `node ${nodeIds[node]} ${written(coordinates.subarray(3 * node, 3 * node + at.length))}`;
  if (Math.sqrt(least) > found.reach)
    throw new InputError(`The place ${written(at)} lies outside the model. The nearest is ${where}.`);
  return { cell: found.cell, point: found.point, node, where };
}
