// Where the load or the displacement turns, found between the steps.
import type { CurvePoint } from '../../results.ts';
import type { PathPoint } from './path.ts';

/** A cubic and a parabola through the steps that put a turn further apart than this share of them show a kink. */
const AGREEMENT = 0.1;
/** Of the largest load. */
const RIPPLE = 0.01;
const SECTIONS = 60;

export interface TurningPoint extends CurvePoint {
  /** The step that it lies next to. */
  step: number;
  /** Whether the coordinate stops growing, in the sense that the path starts with. */
  summit: boolean;
}

/** The polynomial through some points. */
export function interpolate(knots: number[], values: number[], at: number): number {
  const weightOf = (i: number) =>
    knots.reduce((product, knot, j) => (j === i ? product : (product * (at - knot)) / (knots[i] - knot)), 1);
  return values.reduce((sum, value, i) => sum + value * weightOf(i), 0);
}

function curveThrough(points: PathPoint[], key: 'x' | 'y'): (control: number) => number {
  const [knots, values] = [points.map(({ control }) => control), points.map((point) => point[key])];
  return (control) => interpolate(knots, values, control);
}

function summitOf(f: (at: number) => number, low: number, high: number): number {
  for (let i = 0; i < SECTIONS; i++) {
    const third = (high - low) / 3;
    if (f(low + third) < f(high - third)) low += third;
    else high -= third;
  }
  return low;
}

/** At a kink, the step itself is the best that is known. */
function refine(path: PathPoint[], step: number, key: 'x' | 'y', sign: number): CurvePoint {
  const four = path.slice(Math.max(0, step - 2), step + 2);
  if (four.length < 4 || four.some(({ control }, i) => i > 0 && !(control > four[i - 1].control)))
    return path[step];
  const [low, high] = [four[1].control, four[3].control];
  const [cubic, parabola] = [four, four.slice(1)].map((points) => {
    const f = curveThrough(points, key);
    return summitOf((control) => sign * f(control), low, high);
  });
  // Before a kink the path is straight, and so all of the parabola's bend is missing from the steps before it.
  const slopes = [1, 2, 3].map(
    (i) => (sign * (four[i][key] - four[i - 1][key])) / (four[i].control - four[i - 1].control),
  );
  const bends = [1, 2].map((i) => (slopes[i - 1] - slopes[i]) / (four[i + 1].control - four[i - 1].control));
  const smooth = bends[0] > bends[1] / 2 && Math.abs(cubic - parabola) < AGREEMENT * (high - low);
  return smooth ? { x: curveThrough(four, 'x')(cubic), y: curveThrough(four, 'y')(cubic) } : path[step];
}

export function turningPoints(path: PathPoint[], key: 'x' | 'y'): TurningPoint[] {
  const forwards = Math.sign(path[1]?.[key]);
  const noise = 1e-9 * path.reduce((most, point) => Math.max(most, Math.abs(point[key])), 0);
  const found: TurningPoint[] = [];
  for (let step = 1, sign = forwards; step < path.length - 1; step++) {
    if (sign * (path[step + 1][key] - path[step][key]) >= -noise) continue;
    const { x, y } = refine(path, step, key, sign);
    found.push({ x, y, step, summit: sign === forwards });
    sign = -sign;
  }
  return found;
}

/** Where each snap-back begins and ends. The ripple of a front that passes single integration points is left out. */
export function snapBackTurns(path: PathPoint[], peakLoad: number): TurningPoint[] {
  const turns = turningPoints(path, 'x');
  return turns.filter((turn, i) => {
    const other = turns.at(turn.summit ? i + 1 : i - 1) ?? path.at(-1)!;
    return Math.abs(other.y - turn.y) > RIPPLE * Math.abs(peakLoad);
  });
}
