// One cycle of GMRES for one side in ordinary arrays, where the caller keeps what it made of each vector.
import { Projection } from './gmres.ts';
import { dotProduct, norm } from './small.ts';

export interface KrylovSolution {
  /** The solution is the sum of the vectors that `apply` was given, in turn, with these weights. */
  weights: number[];
  /** The residual over the right-hand side. */
  residual: number;
}

/** The least residual of A x = side over a Krylov space, for any A. A preconditioner goes inside `apply`. */
export function krylovCycle(
  apply: (vector: Float64Array) => Float64Array,
  side: Float64Array,
  tolerance: number,
  limit: number,
): KrylovSolution {
  const size = norm(side);
  const basis: Float64Array[] = [side.map((value) => value / size)];
  const projection = new Projection(size);
  for (let k = 0; k < limit && projection.residual > tolerance * size; k++) {
    const w = apply(basis[k]);
    const column = basis.map((v) => {
      const h = dotProduct(v, w);
      for (let i = 0; i < w.length; i++) w[i] -= h * v[i];
      return h;
    });
    const rest = norm(w);
    for (let i = 0; i < w.length; i++) w[i] /= rest;
    basis.push(w);
    projection.add([...column, rest]);
  }
  return { weights: projection.amounts(), residual: size && projection.residual / size };
}
