// The one Newton iteration, for load control and for path following alike.
import { dotProduct, norm } from '../linalg/small.ts';
import { StepFailure } from '../materials/law.ts';

const TOLERANCE = 1e-8;
/** A correction this small, relative to the solution, is rounding error. */
const SETTLED = 1e-11;
const MOST_ITERATIONS = 30;
const DIVERGED = 1e8;
const PARAMETER_STEP = 1e-6;

export interface Residual {
  values: Float64Array;
  /** The size of the forces that cancel in it. */
  scale: number;
}

/** Equations r(x, t) = 0, where t is a time or a load factor. Evaluations start from the committed state. */
export interface NonlinearSystem {
  /** Of the residual over its scale, where the usual one is needlessly fine. */
  readonly tolerance?: number;
  residual(x: Float64Array, t: number): Residual;
  /**
   * Forms and factorises dr/dx, and returns r. With `from`, prescribed motion stays where it was at that t and
   * its change enters through the tangent, which spreads it over the body and not over one layer of elements.
   */
  linearise(x: Float64Array, t: number, from?: number): Residual;
  solve(sides: Float64Array[]): Float64Array[];
  /** dr/dt, where it is known for less than another residual. */
  slope?(x: Float64Array, t: number): Float64Array | undefined;
  /** The correction in a plane, for a system that finds it whole: K x - t slope = residual, plane.x · x = plane.t t. */
  solveBordered?(residual: Float64Array, slope: Float64Array, plane: State): State;
  /** The share of the correction -step that may be taken at once, where a kink would throw the iteration off. */
  damping?(step: Float64Array): number;
  /** A test of the system's own, which must hold besides the balance. */
  settled?(): boolean;
  /** Accepts the state of the last `residual`. */
  commit(x: Float64Array, t: number): void;
  /** Of the last factorisation, if it was a direct one. */
  negativePivots(): number | undefined;
}

export interface State {
  x: Float64Array;
  t: number;
}

export type Attempt =
  (State & { converged: true; iterations: number; residual: number }) | { converged: false; cause: string };

export interface NewtonOptions {
  /** The t at which x is in balance, for load control. */
  from?: number;
  /** Frees t, and keeps the corrections in the plane with this normal. */
  plane?: State;
}

export function added(x: Float64Array, factor: number, step: Float64Array): Float64Array {
  const sum = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) sum[i] = x[i] + factor * step[i];
  return sum;
}

/** dr/dt. It is linear in t for loads and nearly so for the rest, so a difference serves every kind. */
export function parameterSlope(
  system: NonlinearSystem,
  { x, t }: State,
  residual: Float64Array,
): Float64Array {
  const known = system.slope?.(x, t);
  if (known) return known;
  const step = PARAMETER_STEP * Math.max(1, Math.abs(t));
  return system.residual(x, t + step).values.map((value, i) => (value - residual[i]) / step);
}

function correctionIn(
  plane: State,
  system: NonlinearSystem,
  residual: Float64Array,
  slope: Float64Array,
): State {
  if (system.solveBordered) return system.solveBordered(residual, slope, plane);
  const [correction, response] = system.solve([residual, slope]);
  const t = dotProduct(plane.x, correction) / (plane.t - dotProduct(plane.x, response));
  return { x: added(correction, t, response), t };
}

export function newton(system: NonlinearSystem, start: State, { from, plane }: NewtonOptions): Attempt {
  let { x, t } = start;
  try {
    for (let iterations = 1, first = 0; iterations <= MOST_ITERATIONS; iterations++) {
      const { values, scale } = system.linearise(x, t, iterations === 1 ? from : undefined);
      const { x: step, t: dt } = plane
        ? correctionIn(plane, system, values, parameterSlope(system, { x, t }, values))
        : { x: system.solve([values])[0], t: 0 };
      const share = system.damping?.(step) ?? 1;
      x = added(x, -share, step);
      t += share * dt;

      const next = system.residual(x, t);
      const size = norm(next.values);
      // After unloading, the forces to compare with are those that the step began with.
      if (iterations === 1) first = Math.max(norm(values), 1e-3 * scale);
      const reference = Math.max(next.scale, 1e-3 * first);
      const tolerance = system.tolerance ?? TOLERANCE;
      const balanced = size <= tolerance * reference && (system.settled?.() ?? true);
      if (balanced || (iterations > 1 && norm(step) <= SETTLED * norm(x))) {
        return { converged: true, x, t, iterations, residual: size && size / reference };
      }
      if (!(size < DIVERGED * Math.max(first, scale)))
        return { converged: false, cause: 'the iteration diverged' };
    }
    return { converged: false, cause: `${MOST_ITERATIONS} iterations found no balance` };
  } catch (error) {
    if (error instanceof StepFailure) return { converged: false, cause: error.message };
    throw error;
  }
}
