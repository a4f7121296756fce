// Vectors of three components.
import { cross, dotProduct, norm } from '../../linalg/small.ts';

export type Vector = number[];

export function plus(x: Vector, factor: number, y: Vector): Vector {
  return [x[0] + factor * y[0], x[1] + factor * y[1], x[2] + factor * y[2]];
}

export function minus(x: Vector, y: Vector): Vector {
  return plus(x, -1, y);
}

export function times(factor: number, x: Vector): Vector {
  return [factor * x[0], factor * x[1], factor * x[2]];
}

export function unit(x: Vector): Vector {
  return times(1 / norm(x), x);
}

export function angleBetween(x: Vector, y: Vector): number {
  return Math.atan2(norm(cross(x, y)), dotProduct(x, y));
}

/** Two unit vectors that make a right-handed triad with a unit axis. The first is as near `towards` as can be. */
export function normalsOf(
  axis: Vector,
  towards = Math.abs(axis[0]) < 0.999 ? [1, 0, 0] : [0, 1, 0],
): Vector[] {
  const first = unit(plus(towards, -dotProduct(towards, axis), axis));
  return [first, cross(axis, first)];
}
