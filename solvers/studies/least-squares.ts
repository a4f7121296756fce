// Levenberg and Marquardt's method within bounds, for residuals that are dear and may fail.
import { apply, diagonal, dotProduct, inverse, multiply, submatrix, transpose } from '../linalg/small.ts';
import { weightedSum, type Matrix } from '../linalg/small.ts';

/** Of an unknown's size. Far above a solver's tolerance, so that differences are not its noise. */
const DIFFERENCE = 1e-3;
/** Steps and gains below these end the search. */
const [SMALL_STEP, SMALL_GAIN] = [1e-6, 1e-9];
/** No unknown changes by more than this share of its size at once. */
const LONGEST_STEP = 0.7;
const MOST_DAMPING = 1e8;

export interface Unknown {
  start: number;
  minimum: number;
  maximum: number;
}

/** The residuals at each point, or nothing where the model fails. The points can be run side by side. */
export type Residuals = (points: number[][]) => Promise<(number[] | undefined)[]>;

export interface Fit {
  point: number[];
  residuals: number[];
  /** Its rows are the derivatives by each unknown, times that unknown's size. */
  slopes: Matrix;
  sizes: number[];
  /** The sum of squares at the start and after each iteration. */
  history: number[];
  /** Why the search has not converged, if it has not. */
  trouble?: string;
}

function sizeOf(value: number, { start, minimum, maximum }: Unknown): number {
  const span = Number.isFinite(maximum - minimum) ? maximum - minimum : 1;
  return Math.max(Math.abs(value), 0.1 * Math.abs(start)) || span;
}

async function slopesAt(residualsAt: Residuals, unknowns: Unknown[], { point, residuals, sizes }: Fit) {
  const moved = (i: number, share: number) => point.with(i, point[i] + share * sizes[i]);
  const shares = unknowns.map(({ maximum }, i) =>
    moved(i, DIFFERENCE)[i] > maximum ? -DIFFERENCE : DIFFERENCE,
  );
  const found = await residualsAt(shares.map((share, i) => moved(i, share)));
  for (const i of found.keys()) {
    if (!found[i]) [found[i]] = await residualsAt([moved(i, (shares[i] = -shares[i]))]);
    if (!found[i]) return undefined;
  }
  return found.map((own, i) => own!.map((value, k) => (value - residuals[k]) / shares[i]));
}

/** An unknown that rests on a bound, and would go past it, stays out of the step. */
function dampedStep(
  unknowns: Unknown[],
  { point, residuals, slopes, sizes }: Fit,
  damping: number,
): number[] {
  const gradient = apply(slopes, residuals);
  const free = [...unknowns.keys()].filter(
    (i) => gradient[i] !== 0 && point[i] !== (gradient[i] > 0 ? unknowns[i].minimum : unknowns[i].maximum),
  );
  if (free.length === 0) return point;
  const normal = submatrix(multiply(slopes, transpose(slopes)), free);
  const level = Math.max(...normal.map((row, k) => row[k]));
  const damped = weightedSum([normal, diagonal(free.map(() => level))], [1, damping]);
  const step = apply(
    inverse(damped),
    free.map((i) => -gradient[i]),
  );
  const shortening = Math.min(1, LONGEST_STEP / Math.max(...step.map(Math.abs)));
  return point.map((value, i) => {
    const wanted = value + shortening * sizes[i] * (step[free.indexOf(i)] ?? 0);
    return Math.min(unknowns[i].maximum, Math.max(unknowns[i].minimum, wanted));
  });
}

export async function fitLeastSquares(
  residualsAt: Residuals,
  unknowns: Unknown[],
  startResiduals: number[],
  maximumIterations: number,
): Promise<Fit> {
  const cost = (residuals: number[]) => dotProduct(residuals, residuals);
  const point = unknowns.map(({ start }) => start);
  const fit: Fit = {
    point,
    residuals: startResiduals,
    slopes: [],
    sizes: [],
    history: [cost(startResiduals)],
  };
  let damping = 1e-4;
  while (fit.history.length <= maximumIterations) {
    fit.sizes = fit.point.map((value, i) => sizeOf(value, unknowns[i]));
    const slopes = await slopesAt(residualsAt, unknowns, fit);
    if (!slopes)
      return { ...fit, slopes: [], trouble: 'the model fails on both sides of the values reached' };
    fit.slopes = slopes;
    const before = cost(fit.residuals);
    let blocked = false;
    for (; ; damping *= 10) {
      const trial = dampedStep(unknowns, fit, damping);
      const small = trial.every((value, i) => Math.abs(value - fit.point[i]) < SMALL_STEP * fit.sizes[i]);
      if (small || damping > MOST_DAMPING)
        return blocked ? { ...fit, trouble: 'better values lie where the model fails' } : fit;
      const [residuals] = await residualsAt([trial]);
      blocked = !residuals;
      if (!residuals || !(cost(residuals) < before)) continue;
      Object.assign(fit, { point: trial, residuals });
      break;
    }
    fit.history.push(cost(fit.residuals));
    if (!blocked && before - cost(fit.residuals) < SMALL_GAIN * before) return fit;
    damping = Math.max(damping / 30, 1e-14);
  }
  return { ...fit, trouble: `it has used its ${maximumIterations} iterations` };
}
