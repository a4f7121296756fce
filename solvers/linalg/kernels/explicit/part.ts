/** Elements of one material and kind. ../../../analyses/explicit/elements.ts writes it. */
@unmanaged
export class Part {
  pairs: usize;
  pairsPerTask: usize;
  /** 2 or 3. */
  dimensions: i32;
  planeStress: i32;
  /** Per pair and node, the addresses of the two displacements. */
  nodes: usize;
  shapes: usize;
  /** 0 for an elastic material. */
  states: usize;
  /** Each task has its own sums of its nodes' forces. The addresses of those, like `nodes`, and of each task's first. */
  sums: usize;
  firstSums: usize;
  totals: usize;
  law: usize;
  /** Per bond, its weight and its dyad. */
  bondCount: usize;
  bonds: usize;
  /** The plastic strains of the knots, then their flow stresses, then their back stresses. */
  knots: usize;
  curves: usize;
}
