// The cubic Hermite curve between two nodes, for xi from 0 to 1.
import { norm } from '../../linalg/small.ts';
import { gaussLine } from '../../mesh/quadrature.ts';
import type { SpaceCurve } from '../../mesh/segments.ts';
import { minus, plus, times, type Vector } from './vectors.ts';

const ARC_RULE = gaussLine(8);

export interface CurvePoint {
  position: Vector;
  /** A unit vector. */
  tangent: Vector;
}

/** The functions of the two positions and of the two tangents, or their first or second derivatives. */
export function hermite(xi: number, derivative = 0): number[] {
  if (derivative === 2) return [12 * xi - 6, 6 - 12 * xi, 6 * xi - 4, 6 * xi - 2];
  const rest = 1 - xi;
  if (derivative === 1) return [-6 * xi * rest, 6 * xi * rest, rest * (1 - 3 * xi), xi * (3 * xi - 2)];
  const second = xi * xi * (3 - 2 * xi);
  return [1 - second, second, xi * rest * rest, -xi * xi * rest];
}

export class HermiteCurve<Node extends CurvePoint = CurvePoint> implements SpaceCurve {
  readonly nodes: [Node, Node];
  readonly straight: boolean;
  /** Its own arc length, which also scales the tangents. */
  length: number;
  private readonly chord: Vector;

  constructor(from: Node, to: Node, straight = false) {
    this.nodes = [from, to];
    this.straight = straight;
    this.chord = minus(to.position, from.position);
    this.length = norm(this.chord);
    for (let before = 0; !straight && Math.abs(this.length - before) > 1e-13 * this.length;) {
      before = this.length;
      this.length = ARC_RULE.points.reduce((sum, [xi], q) => sum + ARC_RULE.weights[q] * this.pace(xi), 0);
    }
  }

  position(xi: number): Vector {
    const start = this.nodes[0].position;
    return this.straight ? plus(start, xi, this.chord) : plus(start, 1, this.combine(hermite(xi)));
  }

  /** The first or second derivative of the position by xi. */
  derivative(xi: number, order: 1 | 2 = 1): Vector {
    return this.straight ? times(2 - order, this.chord) : this.combine(hermite(xi, order));
  }

  /** Arc length per xi. */
  pace(xi: number): number {
    return this.straight ? this.length : norm(this.derivative(xi));
  }

  private combine(H: number[]): Vector {
    const [from, to] = this.nodes;
    const bow = plus(times(H[2], from.tangent), H[3], to.tangent);
    return plus(times(H[1], this.chord), this.length, bow);
  }
}
