// Shape functions of scattered particles in the plane, with the basis (1, x, y) and a cubic spline as weight.
import { apply, inverse, zeros } from '../linalg/small.ts';
import { Buckets } from '../mesh/sketch/buckets.ts';

/** A linear measure of a field, such as its value at a place: a weight for each of some particles. */
export type Weights = Map<number, number>;

export function combine(terms: [number, Weights][]): Weights {
  const sum: Weights = new Map();
  for (const [factor, weights] of terms)
    for (const [particle, weight] of weights) sum.set(particle, (sum.get(particle) ?? 0) + factor * weight);
  return sum;
}

/** Keeps out particles on the very edge of the support, whose weight is rounding error. */
const EDGE = 1 - 1e-9;

function spline(r: number): number {
  return r <= 0.5 ? 2 / 3 - 4 * r * r * (1 - r) : (4 / 3) * (1 - r) ** 3;
}

export class MovingLeastSquares {
  private readonly places: number[][];
  private readonly radii: number[];
  private readonly buckets = new Buckets(1, 0);

  /** A particle's support is an ellipse with the half-axes `radii`. */
  constructor(places: number[][], radii: number[]) {
    this.radii = radii;
    this.places = places.map(([x, y]) => [x / radii[0], y / radii[1]]);
    this.places.forEach(([x, y], particle) =>
      this.buckets.add(particle, [
        [x - 1, y - 1],
        [x + 1, y + 1],
      ]),
    );
  }

  /** The shape functions at a place, which three particles that are not in line must reach. */
  at(x: number, y: number): Weights {
    const place = [x / this.radii[0], y / this.radii[1]];
    const moments = zeros(3);
    const near: { particle: number; basis: number[]; weight: number }[] = [];
    for (const particle of this.buckets.near([place, place])) {
      // A basis about the place itself keeps the moments well conditioned.
      const basis = [1, this.places[particle][0] - place[0], this.places[particle][1] - place[1]];
      const r = Math.sqrt(basis[1] ** 2 + basis[2] ** 2);
      if (r >= EDGE) continue;
      const weight = spline(r);
      near.push({ particle, basis, weight });
      for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) moments[i][j] += weight * basis[i] * basis[j];
    }
    const first = inverse(moments).slice(0, 1);
    if (!first[0].every(Number.isFinite)) throw new Error(`Too few particles reach (${x}, ${y}).`);
    return new Map(near.map(({ particle, basis, weight }) => [particle, weight * apply(first, basis)[0]]));
  }
}
