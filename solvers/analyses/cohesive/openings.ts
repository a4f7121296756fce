// Sums of the jumps at pairs of nodes, as weights on the degrees of freedom.
import type { Dofs } from '../../fem/dofs.ts';
import { cross, dotProduct, norm } from '../../linalg/small.ts';
import { positionOf, type Mesh } from '../../mesh/mesh.ts';
import { pointsOf, stateAt, type CrackElement } from './cracks.ts';
import type { Layout } from './layout.ts';

/** A normal with a smaller component along an axis lies across it. */
const ACROSS = 1e-6;

export interface NodePair {
  upper: number;
  lower: number;
  /** Undeformed, of unit length, from the lower node's side to the upper one's. */
  normal: number[];
  elements: CrackElement[];
}

function normalOf(mesh: Mesh, { group, upper }: CrackElement): number[] {
  const [a, b, c] = [0, 1, group.elements.mapping.type.corners - 1].map((i) => positionOf(mesh, upper[i]));
  const from = (point: number[]) => point.map((x, k) => x - a[k]);
  return cross(from(b), from(c));
}

/** Each pair once, however many elements share it. */
function nodePairs(mesh: Mesh, elements: CrackElement[]): NodePair[] {
  const pairs = new Map<number, NodePair>();
  for (const element of elements) {
    const normal = normalOf(mesh, element);
    element.upper.forEach((upper, a) => {
      const lower = element.lower[a];
      if (upper === lower) return;
      const key = Math.min(upper, lower) * mesh.nodeIds.length + Math.max(upper, lower);
      const pair = pairs.get(key) ?? { upper, lower, normal: [0, 0, 0], elements: [] };
      normal.forEach((value, k) => (pair.normal[k] += pair.upper === upper ? value : -value));
      pair.elements.push(element);
      pairs.set(key, pair);
    });
  }
  return [...pairs.values()].map((pair) => ({
    ...pair,
    normal: pair.normal.map((x) => x / norm(pair.normal) || 0),
  }));
}

function isSoftening(element: CrackElement): boolean {
  const { group } = element;
  return pointsOf(element).some(
    (point) => stateAt(group, point, 'usage') >= 1 && stateAt(group, point, 'damage') < 1,
  );
}

export class Openings {
  private readonly pairs: NodePair[];
  private readonly dofs: Dofs;

  constructor({ split, images }: Layout, elements: CrackElement[], dofs: Dofs) {
    const repeated = new Set(images.map(([high]) => high));
    this.pairs = nodePairs(split.body.mesh, elements).filter(({ upper }) => !repeated.has(upper));
    this.dofs = dofs;
  }

  /** Segurado and LLorca's sum: each jump along an axis, signed so that opening counts as positive. */
  along(axis: number): Float64Array {
    return this.weights(this.pairs, ({ normal }) =>
      normal.map((value, k) => (k === axis && Math.abs(value) > ACROSS ? Math.sign(value) : 0)),
    );
  }

  /** The sum of the lengths of the jumps near u, in which slip counts and closing does not. */
  lengths(u: Float64Array, pairs = this.pairs): Float64Array {
    const { dofs } = this;
    return this.weights(pairs, ({ upper, lower, normal }) => {
      const jump = normal.map((_, k) => u[dofs.at(upper, k)] - u[dofs.at(lower, k)]);
      const closing = Math.min(0, dotProduct(jump, normal));
      const open = jump.map((value, k) => value - closing * normal[k]);
      return open.map((value) => (norm(open) > ACROSS * -closing ? value / norm(open) : 0));
    });
  }

  /** The same sum over the elements that are past their peak and not yet broken. */
  softening(u: Float64Array): Float64Array {
    return this.lengths(
      u,
      this.pairs.filter(({ elements }) => elements.some(isSoftening)),
    );
  }

  private weights(pairs: NodePair[], directionOf: (pair: NodePair) => number[]): Float64Array {
    const weights = new Float64Array(this.dofs.count);
    for (const pair of pairs) {
      directionOf(pair).forEach((share, k) => {
        weights[this.dofs.at(pair.upper, k)] += share;
        weights[this.dofs.at(pair.lower, k)] -= share;
      });
    }
    return weights;
  }
}
