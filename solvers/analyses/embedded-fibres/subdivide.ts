// Where the nodes of a fibre go.
import { cross, norm } from '../../linalg/small.ts';
import type { Course, Piece } from './courses.ts';
import { HermiteCurve, type CurvePoint } from './hermite.ts';
import { angleBetween, minus } from './vectors.ts';

const MOST_HALVINGS = 6;

/** Of one element. */
export interface Limits {
  length: number;
  turn: number;
  /** How far its middle may lie from the course. */
  stray: number;
}

/** The shares of the piece at which its elements end. */
function evenShares({ length, steps, at }: Piece, limits: Limits, accept: (count: number) => void): number[] {
  // How many elements are needed up to each step.
  const needed = [0];
  for (let i = 0; i < steps; i++) {
    const turn = angleBetween(at(i / steps).tangent, at((i + 1) / steps).tangent);
    needed.push(needed[i] + Math.max(length / steps / limits.length, turn / limits.turn));
  }
  const count = Math.ceil(needed[steps] * (1 - 1e-9));
  accept(count);
  let i = 0;
  return Array.from({ length: count }, (_, element) => {
    const wanted = (needed[steps] * (element + 1)) / count;
    while (i < steps - 1 && needed[i + 1] < wanted) i++;
    return (i + (wanted - needed[i]) / (needed[i + 1] - needed[i])) / steps;
  });
}

/** `accept` is told of elements before they are made, and may refuse them by throwing. */
export function nodesAlong(
  { pieces, straight }: Course,
  limits: Limits,
  accept: (count: number) => void,
): CurvePoint[] {
  const nodes = [pieces[0].at(0)];
  function extend(piece: Piece, from: number, to: number, halvings: number): void {
    const { at } = piece;
    const half = (from + to) / 2;
    const [middle, end] = [at(half), at(to)];
    const stray = straight
      ? 0
      : norm(cross(minus(new HermiteCurve(at(from), end).position(0.5), middle.position), middle.tangent));
    if (stray <= limits.stray || halvings === MOST_HALVINGS) return void nodes.push(end);
    accept(1);
    extend(piece, from, half, halvings + 1);
    extend(piece, half, to, halvings + 1);
  }
  for (const piece of pieces)
    evenShares(piece, limits, accept).forEach((share, i, all) => extend(piece, all[i - 1] ?? 0, share, 0));
  return nodes;
}
