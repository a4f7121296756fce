// Ruppert's Delaunay refinement, in rounds: each inserts many points that do not disturb each other.
import Delaunator from 'delaunator';
import { InputError } from '../../errors.ts';
import { sin } from '../../portable-math.ts';
import { describePoint } from '../mesh.ts';
import { OUTSIDE, edgeKey, middleOf, type Border } from './borders.ts';
import { distance, pointAt, type Point } from './curves.ts';
import { curvedMiddles } from './folds.ts';

export const MOST_TRIANGLES = 1e6;
/** Of the smallest angle. */
const SMALLEST_SINE = sin((26 * Math.PI) / 180);
/** Circumradius over element size, for which edges have about that size on average. */
const LARGEST_RADIUS = 0.75;
/** Over the local element size: below this, refinement towards a sharp corner stops. */
const SHORTEST = 1e-3;
const MOST_ROUNDS = 500;

export interface Triangulation {
  points: Point[];
  /** Corners run counter-clockwise. */
  triangles: { corners: number[]; region: number }[];
  /** By the key of their edge. */
  borders: Map<number, Border>;
  /** Likewise, the middles of the edges that are curved. */
  middles: Map<number, Point>;
}

export interface Fineness {
  sizeAt(point: Point): number;
  /** The greatest share of a turn that an edge on a circle may take. */
  longestArc?: number;
  /** That of the points, in the model's, for messages. */
  unit: number;
}

const next = (edge: number) => (edge % 3 === 2 ? edge - 2 : edge + 1);

function circumcircle([a, b, c]: Point[]): { centre: Point; radius: number } {
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const [B, C, D] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
  const centre = [a[0] + (cy * B - by * C) / D, a[1] + (bx * C - cx * B) / D];
  return { centre, radius: distance(centre, a) };
}

/** One Delaunay triangulation of the points. Delaunator's triangles run clockwise when y points up. */
class Round {
  readonly starts: Uint32Array;
  readonly twins: Int32Array;
  /** The border that each half-edge lies on. */
  readonly borderOf: (Border | undefined)[];
  private readonly points: Point[];

  constructor(points: Point[], borders: Border[]) {
    const { triangles, halfedges } = Delaunator.from(points);
    const byKey = new Map(borders.map((border) => [edgeKey(...border.ends), border]));
    this.points = points;
    this.starts = triangles;
    this.twins = halfedges;
    const isEnd = new Uint8Array(points.length);
    for (const { ends } of borders) isEnd[ends[0]] = isEnd[ends[1]] = 1;
    this.borderOf = new Array(triangles.length).fill(undefined);
    for (let edge = 0; edge < triangles.length; edge++) {
      const from = triangles[edge];
      const to = triangles[next(edge)];
      if (isEnd[from] && isEnd[to]) this.borderOf[edge] = byKey.get(edgeKey(from, to));
    }
  }

  cornersOf(triangle: number): Point[] {
    const { points, starts } = this;
    return [points[starts[3 * triangle]], points[starts[3 * triangle + 1]], points[starts[3 * triangle + 2]]];
  }

  /** Whether the point is inside the circle that has the border as its diameter. */
  encroaches([x, y]: Point, { ends }: Border): boolean {
    const [a, b] = [this.points[ends[0]], this.points[ends[1]]];
    return (a[0] - x) * (b[0] - x) + (a[1] - y) * (b[1] - y) < -1e-9 * distance(a, b) ** 2;
  }

  /** Spreads the borders' regions over the triangles between them. */
  regions(): Int32Array {
    const regions = new Int32Array(this.starts.length / 3).fill(OUTSIDE);
    const reached: number[] = [];
    function fill(edge: number, region: number): void {
      const triangle = Math.floor(edge / 3);
      if (region === OUTSIDE || regions[triangle] !== OUTSIDE) return;
      regions[triangle] = region;
      reached.push(triangle);
    }
    this.borderOf.forEach(
      (border, edge) =>
        border && fill(edge, border.ends[0] === this.starts[edge] ? border.right : border.left),
    );
    for (const triangle of reached) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (this.borderOf[edge]) continue;
        // A region reaches the frame only through a border that rounding has lost.
        if (this.twins[edge] < 0) throw new InputError('has a part or a gap that is too thin to mesh.');
        fill(this.twins[edge], regions[triangle]);
      }
    }
    return regions;
  }

  /** The triangles that a new point would replace, and the borders that it is too near to. */
  cavityOf(first: number, point: Point): { cavity: number[]; encroached: Border[] } {
    const [cavity, encroached]: [number[], Border[]] = [[first], []];
    for (const triangle of cavity) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const border = this.borderOf[edge];
        const neighbour = Math.floor(this.twins[edge] / 3);
        if (border && this.encroaches(point, border)) encroached.push(border);
        if (border || cavity.includes(neighbour)) continue;
        const { centre, radius } = circumcircle(this.cornersOf(neighbour));
        if (distance(centre, point) < radius) cavity.push(neighbour);
      }
    }
    return { cavity, encroached };
  }
}

class Refinement {
  private readonly points: Point[];
  private borders: Border[];
  private readonly sizeAt: (point: Point) => number;
  private readonly longestArc: number;
  private readonly unit: number;
  private readonly givenPoints: number;

  constructor(points: Point[], borders: Border[], { sizeAt, longestArc = 1, unit }: Fineness) {
    this.points = points;
    this.borders = borders;
    this.sizeAt = sizeAt;
    this.longestArc = longestArc;
    this.unit = unit;
    this.givenPoints = points.length;
  }

  run(onRound?: (triangles: number) => void): Triangulation {
    const { points } = this;
    for (let count = 0; count < MOST_ROUNDS && 2 * points.length < MOST_TRIANGLES; count++) {
      onRound?.(2 * points.length);
      // An arc is halved at least once, so that it never shares both ends with another border.
      const coarse = this.borders.filter(
        (border) =>
          this.lengthOf(border) > 1.2 * this.sizeAt(middleOf(border)) ||
          ('centre' in border.curve && (count === 0 || border.span[1] - border.span[0] > this.longestArc)),
      );
      if (this.split(coarse)) continue;
      const round = new Round(points, this.borders);
      if (this.split(this.disturbedBorders(round))) continue;
      const regions = round.regions();
      const before = points.length;
      this.improve(round, regions);
      if (points.length > before) continue;
      const triangles = [...regions].flatMap((region, i) =>
        region === OUTSIDE ? [] : { region, corners: [2, 1, 0].map((k) => round.starts[3 * i + k]) },
      );
      const borders = new Map(this.borders.map((border) => [edgeKey(...border.ends), border]));
      const middles = curvedMiddles({ points, triangles, borders });
      const folding = this.borders.filter(
        (border) =>
          'centre' in border.curve && !middles.has(edgeKey(...border.ends)) && !this.isShort(border),
      );
      if (!this.split(folding)) return { points, triangles, borders, middles };
    }
    throw new InputError(
      `needs more than ${MOST_TRIANGLES} triangles. Raise the element size, or widen narrow gaps.`,
    );
  }

  private lengthOf({ ends }: Border): number {
    return distance(this.points[ends[0]], this.points[ends[1]]);
  }

  private isShort(border: Border): boolean {
    return this.lengthOf(border) < SHORTEST * this.sizeAt(middleOf(border));
  }

  private disturbedBorders(round: Round): Border[] {
    const present = new Set(round.borderOf);
    const missing = this.borders.filter((border) => !present.has(border));
    const stuck = missing.find((border) => this.isShort(border));
    if (stuck)
      throw new InputError(
        `two outlines graze each other at ${describePoint(middleOf(stuck).map((x) => this.unit * x))}. Let them cross, or leave a gap.`,
      );
    const encroached = round.borderOf.filter(
      (border, edge): border is Border =>
        border !== undefined &&
        (border.ends[0] === round.starts[edge] ? border.right : border.left) !== OUTSIDE &&
        round.encroaches(this.points[round.starts[next(next(edge))]], border) &&
        !this.isShort(border),
    );
    return [...missing, ...encroached];
  }

  private split(chosen: Border[]): boolean {
    if (chosen.length === 0) return false;
    // Twins on opposite sides are one to the set, and so are split together and alike.
    const identity = (border: Border) =>
      border.periodicAlong === undefined ? border : `${border.periodicAlong} ${border.span[0]}`;
    const wanted = new Set(chosen.map(identity));
    this.borders = this.borders.flatMap((border): Border[] => {
      if (!wanted.has(identity(border))) return [border];
      const { curve, ends, span } = border;
      // Next to a corner, lengths are powers of two, so that its two sides stop disturbing each other.
      const [first, last] = ends.map((end) => end < this.givenPoints);
      const length = this.lengthOf(border);
      const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
      const t = span[0] + (span[1] - span[0]) * (first === last ? 0.5 : first ? shell : 1 - shell);
      const middle = this.points.push(pointAt(curve, t)) - 1;
      return [
        { ...border, ends: [ends[0], middle], span: [span[0], t] },
        { ...border, ends: [middle, ends[1]], span: [t, span[1]] },
      ];
    });
    return true;
  }

  private isPoor(round: Round, triangle: number, corners: Point[], radius: number): boolean {
    const [a, b, c] = corners;
    const size = this.sizeAt([(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3]);
    if (radius > LARGEST_RADIUS * size) return true;
    const lengths = [distance(a, b), distance(b, c), distance(c, a)];
    const shortest = Math.min(lengths[0], lengths[1], lengths[2]);
    if (shortest <= SHORTEST * size || shortest >= 2 * radius * SMALLEST_SINE) return false;
    // An angle between two borders cannot be widened.
    return ![1, 2].every((k) => round.borderOf[3 * triangle + ((lengths.indexOf(shortest) + k) % 3)]);
  }

  private improve(round: Round, regions: Int32Array): void {
    const poor: { triangle: number; centre: Point; radius: number }[] = [];
    regions.forEach((region, triangle) => {
      if (region === OUTSIDE) return;
      const corners = round.cornersOf(triangle);
      const { centre, radius } = circumcircle(corners);
      if (this.isPoor(round, triangle, corners, radius)) poor.push({ triangle, centre, radius });
    });
    const taken = new Uint8Array(regions.length);
    const toSplit: Border[] = [];
    for (const { triangle, centre } of poor.sort((a, b) => b.radius - a.radius)) {
      if (taken[triangle]) continue;
      const { cavity, encroached } = round.cavityOf(triangle, centre);
      const cornered = encroached.some((border) => this.isShort(border));
      if (cornered || cavity.some((i) => taken[i])) continue;
      for (const i of cavity) taken[i] = 1;
      if (encroached.length > 0) toSplit.push(...encroached);
      else this.points.push(centre);
    }
    this.split(toSplit);
  }
}

/** `frame` are points far around the borders, which keep them off the convex hull. */
export function triangulate(
  points: Point[],
  borders: Border[],
  frame: Point[],
  fineness: Fineness,
  onRound?: (triangles: number) => void,
): Triangulation {
  return new Refinement([...points, ...frame], borders, fineness).run(onRound);
}
