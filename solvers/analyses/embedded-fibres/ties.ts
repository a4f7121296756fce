// The weighted penalty: every coupling is a set of springs, each on one weighted gap.
import { elementMatrix, type ElementGroup } from '../../fem/element.ts';
import { dotProduct } from '../../linalg/small.ts';
import { plus, type Vector } from './vectors.ts';

export interface Tie {
  dofs: Int32Array;
  /** The gap, fibre minus solid, is the sum of these times the unknowns: a row of (D, -M) over kappa. */
  weights: Float64Array;
  /** Its kappa: the length of fibre that it stands for. */
  length: number;
  direction: Vector;
}

export interface Multiplier {
  /** Along its fibre, in elements. */
  place: number;
  length: number;
  ties: Tie[];
}

export function gapOf({ dofs, weights }: Tie, u: Float64Array): number {
  let gap = 0;
  for (let p = 0; p < dofs.length; p++) gap += weights[p] * u[dofs[p]];
  return gap;
}

/** The force per length that the fibre puts on the solid. */
export function lineLoadOf({ ties, length }: Multiplier, penalty: number, u: Float64Array): Vector {
  return ties.reduce(
    (sum, tie) => plus(sum, (penalty * gapOf(tie, u) * tie.length) / length, tie.direction),
    [0, 0, 0],
  );
}

function groupOf(ties: Tie[], penalty: number): ElementGroup {
  const size = ties[0].dofs.length;
  const dofs = new Int32Array(size * ties.length);
  ties.forEach((tie, i) => dofs.set(tie.dofs, i * size));
  const matrix = elementMatrix(size);
  return {
    size,
    dofs,
    tangent: 'symmetric',
    evaluate(element, u, force, tangent) {
      const { weights, length } = ties[element];
      const stiffness = penalty * length;
      const pull = stiffness * dotProduct(weights, u);
      for (let p = 0; p < size; p++) force[p] += pull * weights[p];
      if (!tangent) return undefined;
      const { values, stride } = matrix;
      for (let p = 0; p < size; p++)
        for (let q = 0; q < size; q++) values[p * stride + q] = stiffness * weights[p] * weights[q];
      return matrix;
    },
  };
}

export function tieGroups(ties: Tie[], penalty: number): ElementGroup[] {
  return [...Map.groupBy(ties, ({ dofs }) => dofs.length).values()].map((own) => groupOf(own, penalty));
}
