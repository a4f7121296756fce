// The course of one fibre, as smooth pieces that join without a kink.
import { InputError } from '../../errors.ts';
import { cross, dotProduct, norm } from '../../linalg/small.ts';
import { describePoint } from '../../mesh/mesh.ts';
import { formatNumber } from '../../model/format.ts';
import type { FamilyOf } from './fibre-schema.ts';
import { HermiteCurve, type CurvePoint } from './hermite.ts';
import { angleBetween, minus, normalsOf, plus, times, unit, type Vector } from './vectors.ts';

const DEGREE = Math.PI / 180;
/** A smooth curve through points that turn more sharply than this would be a guess. */
const SHARPEST = 46 * DEGREE;
/** Of the diameter: nearer points are one, and a polyline that strays less from its chord is straight. */
const NEGLIGIBLE = 0.02;

export interface Piece {
  length: number;
  /** So many even steps show how it turns. */
  steps: number;
  /** At a share of its length. */
  at(share: number): CurvePoint;
}

export interface Course {
  pieces: Piece[];
  straight?: boolean;
  closed?: boolean;
  /** From a file. */
  name?: string;
}

export function lineCourse(from: Vector, to: Vector): Course {
  const chord = minus(to, from);
  const tangent = unit(chord);
  const at = (share: number) => ({ position: plus(from, share, chord), tangent });
  return { pieces: [{ length: norm(chord), steps: 1, at }], straight: true };
}

/** Winds from `u` towards `v`, which are as long as the radius, and advances by `rise` in all. */
function winding(centre: Vector, [u, v]: Vector[], [first, sweep]: number[], rise: Vector): Piece {
  const around = (angle: number) => plus(times(Math.cos(angle), u), Math.sin(angle), v);
  return {
    length: Math.hypot(sweep * norm(u), norm(rise)),
    steps: Math.ceil(Math.abs(sweep) / (10 * DEGREE)),
    at: (share) => ({
      position: plus(plus(centre, share, rise), 1, around(first + share * sweep)),
      tangent: unit(plus(rise, sweep, around(first + share * sweep + Math.PI / 2))),
    }),
  };
}

export function helixCourse(helix: FamilyOf<'helix'>): Course {
  const { origin, radius, pitch, turns, leftHanded, startAngle = 0 } = helix;
  const axis = unit(helix.axis);
  const plane = normalsOf(axis).map((normal) => times(radius, normal));
  const angles = [startAngle * DEGREE, (leftHanded ? -2 : 2) * Math.PI * turns];
  return {
    pieces: [winding(origin, plane, angles, times(pitch * turns, axis))],
    closed: pitch === 0 && turns === 1,
  };
}

/** The legs into and out of each point. A loop's last point is its first, and an open end has one leg twice. */
function legsAt(points: Vector[], closed: boolean): Vector[][] {
  const legs = points.slice(1).map((point, i) => minus(point, points[i]));
  const [first, last] = [legs[0], legs[legs.length - 1]];
  return points.map((_, i) => [legs[i - 1] ?? (closed ? last : first), legs[i] ?? (closed ? first : last)]);
}

function bentPieces(points: Vector[], closed: boolean, radius: number): Piece[] {
  const corners = legsAt(points, closed).map(([into, out]) => {
    const turn = angleBetween(into, out);
    return { into: unit(into), out: unit(out), turn, setback: radius * Math.tan(turn / 2) };
  });
  return points.slice(1).flatMap((point, i) => {
    const [before, { into, out, turn, setback }] = [corners[i], corners[i + 1]];
    const left = norm(minus(point, points[i])) - before.setback - setback;
    if (left < -1e-6 * radius) {
      const leg = `the leg from ${describePoint(points[i])} to ${describePoint(point)}`;
      throw new InputError(`${leg} is too short for bends of radius ${radius}.`, ['bendRadius']);
    }
    const start = plus(point, -setback, into);
    // A far shorter element than its neighbours would cost digits, so these take up the difference.
    const leg =
      left > NEGLIGIBLE * radius ? lineCourse(plus(points[i], before.setback, into), start).pieces : [];
    if (turn < NEGLIGIBLE) return leg;
    const inwards = normalsOf(into, out)[0];
    const plane = [times(-radius, inwards), times(radius, into)];
    return [...leg, winding(plus(start, radius, inwards), plane, [0, turn], [0, 0, 0])];
  });
}

/** Through the points. A tangent leans to the longer leg, so that a straight bar does not bow before its hook. */
function smoothPiece(points: Vector[], closed: boolean, diameter: number): Piece {
  const legs = legsAt(points, closed);
  const tangents = legs.map(([into, out], i) => {
    const turn = angleBetween(into, out);
    if (turn > SHARPEST) {
      const corner = `turns by ${formatNumber(turn / DEGREE, 3)}° at ${describePoint(points[i])}`;
      throw new InputError(`${corner}. Give a bendRadius for corners, or more points for a smooth curve.`);
    }
    return unit(plus(into, 1, out));
  });
  const last = points.length - 1;
  for (const [end, inner] of closed
    ? []
    : [
        [0, 1],
        [last, last - 1],
      ]) {
    const leg = unit(legs[end][0]);
    tangents[end] = minus(times(2 * dotProduct(leg, tangents[inner]), leg), tangents[inner]);
  }
  const nodes = points.map((position, i) => ({ position, tangent: tangents[i] }));
  const spans = nodes.slice(1).map((node, i) => new HermiteCurve(nodes[i], node));
  const starts = [0];
  for (const span of spans) starts.push(starts[starts.length - 1] + span.length);
  const length = starts[last];
  const shortest = spans.reduce((least, span) => Math.min(least, span.length), length);
  return {
    length,
    steps: Math.max(8 * last, Math.ceil(Math.min(length / diameter, (2 * length) / shortest))),
    at(share) {
      let [low, high] = [0, last];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (starts[middle] <= share * length) low = middle;
        else high = middle;
      }
      const xi = (share * length - starts[low]) / spans[low].length;
      return { position: spans[low].position(xi), tangent: unit(spans[low].derivative(xi)) };
    },
  };
}

export function polylineCourse(given: Vector[], diameter: number, bendRadius?: number): Course {
  const apart = (a: Vector, b: Vector) => norm(minus(a, b)) > NEGLIGIBLE * diameter;
  const points = [given[0]];
  for (const point of given) if (apart(point, points[points.length - 1])) points.push(point);
  if (points.length < 2) throw new InputError('has no length.');
  const [first, last] = [points[0], points[points.length - 1]];
  const closed = !apart(first, last);
  if (closed) points[points.length - 1] = first;
  const axis = unit(minus(last, first));
  const advances = (point: Vector, i: number) =>
    norm(cross(minus(point, first), axis)) <= NEGLIGIBLE * diameter &&
    (i === 0 || dotProduct(minus(point, points[i - 1]), axis) > 0);
  if (!closed && points.every(advances)) return lineCourse(first, last);
  return {
    pieces: bendRadius ? bentPieces(points, closed, bendRadius) : [smoothPiece(points, closed, diameter)],
    closed,
  };
}

export function shifted(course: Course, shift: Vector): Course {
  const pieces = course.pieces.map((piece) => ({
    ...piece,
    at(share: number) {
      const { position, tangent } = piece.at(share);
      return { position: plus(position, 1, shift), tangent };
    },
  }));
  return { ...course, pieces };
}
