// One integration point for each particle. Its gradient is the mean over the particle's cell, from the values on
// the cell's sides, so a uniform stress is in exact balance. A second difference finds the checkerboard patterns,
// which have no such gradient.
import { combine, type MovingLeastSquares } from './moving-least-squares.ts';

export interface Cell {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** The entries of a cell run from `start[cell]` to `start[cell + 1]`. */
export interface Stencils {
  start: Int32Array;
  particles: Int32Array;
  /** Three for each entry: of d/dx, of d/dy, and of the sum over the sides less four times the middle. */
  weights: Float64Array;
}

export function stencilsOf(shapes: MovingLeastSquares, cells: Cell[]): Stencils {
  const start = new Int32Array(cells.length + 1);
  const particles: number[] = [];
  const weights: number[] = [];
  cells.forEach(({ left, right, bottom, top }, cell) => {
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    const [west, east] = [shapes.at(left, y), shapes.at(right, y)];
    const [south, north] = [shapes.at(x, bottom), shapes.at(x, top)];
    const second = combine([
      [1, west],
      [1, east],
      [1, south],
      [1, north],
      [-4, shapes.at(x, y)],
    ]);
    for (const [particle, weight] of second) {
      const alongX = (east.get(particle) ?? 0) - (west.get(particle) ?? 0);
      const alongY = (north.get(particle) ?? 0) - (south.get(particle) ?? 0);
      particles.push(particle);
      weights.push(alongX / (right - left), alongY / (top - bottom), weight);
    }
    start[cell + 1] = particles.length;
  });
  return { start, particles: Int32Array.from(particles), weights: Float64Array.from(weights) };
}
