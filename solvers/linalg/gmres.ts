// Restarted GMRES, preconditioned from the right, for several right-hand sides. Each has a Krylov space of its own,
// and all share every pass through the matrix.
import type { Workspace } from '../parallel/workspace.ts';
import { newBlock, type Block } from './blocks.ts';

export const KRYLOV_VECTORS = 40;

export interface GmresProblem {
  /** y += A x. */
  multiply(y: Block, x: Block): void;
  /** y += M^-1 x. */
  precondition(y: Block, x: Block): void;
  sides: Block;
  /** Per side: the norm that its residual is measured against. */
  references: number[];
  tolerance: number;
  maximumIterations: number;
  onIteration?(history: number[]): void;
}

/** The least-squares problem of one side, kept triangular by Givens rotations. */
export class Projection {
  private readonly columns: number[][] = [];
  private readonly rotations: number[][] = [];
  private readonly side: number[];

  constructor(residual: number) {
    this.side = [residual];
  }

  get residual(): number {
    return Math.abs(this.side.at(-1)!);
  }

  add(column: number[]): void {
    const k = this.columns.length;
    const turn = (v: number[], i: number, [c, s]: number[]) =>
      ([v[i], v[i + 1]] = [c * v[i] + s * v[i + 1], c * v[i + 1] - s * v[i]]);
    this.rotations.forEach((rotation, i) => turn(column, i, rotation));
    const length = Math.hypot(column[k], column[k + 1]);
    this.rotations.push([column[k] / length, column[k + 1] / length]);
    this.side.push(0);
    for (const vector of [column, this.side]) turn(vector, k, this.rotations[k]);
    this.columns.push(column);
  }

  amounts(): number[] {
    const y = this.side.slice(0, -1);
    for (let k = y.length - 1; k >= 0; k--) {
      y[k] /= this.columns[k][k];
      for (let i = 0; i < k; i++) y[i] -= this.columns[k][i] * y[k];
    }
    return y;
  }
}

/** Adds the solution to x, which is zero. The history is that of the worst relative residual. */
export function gmres(workspace: Workspace, problem: GmresProblem, x: Block) {
  using _ = workspace.scope();
  const { sides, references, tolerance, maximumIterations } = problem;
  const { rows, columns } = sides;
  const { blockColumnAdd, blockColumnDots } = workspace.kernels;
  const numbers = workspace.float64(columns);
  const vectors = () => newBlock(workspace, rows, columns);
  const [w, z] = [vectors(), vectors()];
  const dots = (a: Block, b: Block) => {
    blockColumnDots(rows, columns, a.values.byteOffset, b.values.byteOffset, numbers.byteOffset);
    return references.map((_, c) => numbers[c]);
  };
  const add = (target: Block, factors: number[], source: Block) => {
    numbers.fill(0).set(factors);
    blockColumnAdd(rows, columns, target.values.byteOffset, numbers.byteOffset, source.values.byteOffset);
    return target;
  };
  const relative = (residuals: number[]) => residuals.map((value, c) => value && value / references[c]);
  const history: number[] = [];

  for (;;) {
    using _cycle = workspace.scope();
    z.values.fill(0);
    problem.multiply(z, x);
    w.values.set(sides.values);
    add(w, Array<number>(columns).fill(-1), z);
    let norms = dots(w, w).map(Math.sqrt);
    let errors = relative(norms);
    // The true residual takes the place of the last estimate.
    history[Math.max(0, history.length - 1)] = Math.max(...errors);
    const goesOn = () => history.at(-1)! > tolerance && history.length <= maximumIterations;
    if (!goesOn()) return { history, converged: history.at(-1)! <= tolerance };

    const projections = norms.map((norm) => new Projection(norm));
    const basis: Block[] = [];
    while (basis.length < KRYLOV_VECTORS && goesOn()) {
      const active = errors.map((error) => error > tolerance);
      const reciprocals = norms.map((norm, c) => (active[c] ? 1 / norm : 0));
      basis.push(add(vectors(), reciprocals, w));
      z.values.fill(0);
      problem.precondition(z, basis.at(-1)!);
      w.values.fill(0);
      problem.multiply(w, z);
      const products = basis.map((v) => {
        const along = dots(w, v);
        add(
          w,
          along.map((value) => -value),
          v,
        );
        return along;
      });
      norms = dots(w, w).map(Math.sqrt);
      projections.forEach((own, c) => active[c] && own.add([...products, norms].map((row) => row[c])));
      errors = relative(projections.map(({ residual }) => residual));
      history.push(Math.max(...errors));
      problem.onIteration?.(history);
    }
    const amounts = projections.map((own) => own.amounts());
    w.values.fill(0);
    basis.forEach((v, k) =>
      add(
        w,
        amounts.map((y) => y[k] ?? 0),
        v,
      ),
    );
    problem.precondition(x, w);
  }
}
