// Joins condensed grains: across each boundary the values are continuous and the forces cancel.
import { BlockSum, addProduct, newBlock, type Block } from '../linalg/blocks.ts';
import { gmres, type GmresProblem } from '../linalg/gmres.ts';
import type { Workspace } from '../parallel/workspace.ts';
import type { CondensedGrain } from './condense.ts';
import { preconditioner } from './preconditioner.ts';
import { numberUnknowns, type OuterFaces } from './unknowns.ts';

/** The nodal values and forces of a grain, with a column for each load. */
export interface GrainState {
  values: Block;
  forces: Block;
}

export type IterationSettings = Pick<GmresProblem, 'tolerance' | 'maximumIterations' | 'onIteration'>;

export interface Iteration {
  unknowns: number;
  history: number[];
  converged: boolean;
}

/**
 * Each state comes with values that are continuous, apart from the jumps over a period that the load asks for, and
 * with the forces that go with them. The fluctuation that brings equilibrium is added to it.
 */
export function equilibrate(
  workspace: Workspace,
  grains: CondensedGrain[],
  states: GrainState[],
  outerFaces: OuterFaces,
  settings: IterationSettings,
): Iteration {
  using _ = workspace.scope();
  const unknowns = numberUnknowns(grains, outerFaces);
  const { count, rowsOf } = unknowns;
  if (count === 0) return { unknowns: 0, history: [0], converged: true };
  const width = states[0].values.columns;
  const [sides, x] = [newBlock(workspace, count, width), newBlock(workspace, count, width)];
  const squares = Array<number>(width).fill(0);
  states.forEach(({ forces }, g) =>
    rowsOf[g].forEach((row, i) => {
      for (let c = 0; c < width; c++) {
        const force = forces.values[i * width + c];
        squares[c] += force * force;
        if (row >= 0) sides.values[row * width + c] -= force;
      }
    }),
  );
  const parts = grains.map(({ matrix }, g) => ({ block: matrix, from: rowsOf[g], to: rowsOf[g] }));
  const system = new BlockSum(workspace, parts, width);
  const problem: GmresProblem = {
    ...settings,
    multiply: (y, vectors) => system.addTo(y, vectors),
    precondition: preconditioner(workspace, grains, unknowns, width),
    sides,
    references: squares.map(Math.sqrt),
  };
  const iteration = gmres(workspace, problem, x);
  states.forEach(({ values, forces }, g) => {
    using _grain = workspace.scope();
    const change = newBlock(workspace, values.rows, width);
    rowsOf[g].forEach((row, i) => {
      for (let c = 0; c < width && row >= 0; c++)
        values.values[i * width + c] += change.values[i * width + c] = x.values[row * width + c];
    });
    addProduct(workspace, forces, grains[g].matrix, change);
  });
  return { unknowns: count, ...iteration };
}
