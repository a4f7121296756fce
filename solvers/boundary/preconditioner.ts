// Two levels. First the grains move as rigid bodies, with each boundary at the mean of its two sides, which carries
// a load across the whole aggregate. Then each boundary relaxes alone, with all others held.
import { BlockSum, addProduct, factorise, newBlock, product, transposedBlock } from '../linalg/blocks.ts';
import type { Block, BlockPart } from '../linalg/blocks.ts';
import { minus } from '../microstructure/laguerre.ts';
import type { Workspace } from '../parallel/workspace.ts';
import { rigidModes, type CondensedGrain } from './condense.ts';
import type { Patch, Unknowns } from './unknowns.ts';

/** Over a grain's stiffness: the springs that hold the coarse level against its rigid motions. */
const SPRING = 1e-8;

function patchInverse(workspace: Workspace, grains: CondensedGrain[], { rows, sides }: Patch): BlockPart {
  const size = rows.length;
  const block = newBlock(workspace, size, size);
  using _ = workspace.scope();
  const sum = newBlock(workspace, size, size);
  for (const { grain, firstNode } of sides) {
    const { matrix, components } = grains[grain];
    const corner = components * firstNode * (matrix.columns + 1);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        sum.values[i * sum.columns + j] += matrix.values[corner + i * matrix.columns + j];
  }
  for (let i = 0; i < size; i++) block.values[i * block.columns + i] = 1;
  factorise(workspace, sum, size)(block);
  return { block, from: rows, to: rows };
}

/** How a patch moves with the rigid motions of its grains. The stiffer one has more say. */
function patchMotions(workspace: Workspace, grains: CondensedGrain[], { rows, sides }: Patch, modes: number) {
  const block = newBlock(workspace, rows.length, modes * sides.length);
  const total = sides.reduce((sum, { grain }) => sum + grains[grain].factor, 0);
  sides.forEach(({ grain, firstNode }, side) => {
    const { surface, components, factor } = grains[grain];
    for (let node = 0; node < rows.length / components; node++) {
      rigidModes(minus(surface.positions[firstNode + node], surface.centroid), components).forEach(
        (row, c) => {
          const at = (components * node + c) * block.columns + modes * side;
          row.forEach((value, mode) => (block.values[at + mode] = (value * factor) / total));
        },
      );
    }
  });
  const from = sides.flatMap(({ grain }) => Array.from({ length: modes }, (_, mode) => modes * grain + mode));
  return { block, from, to: rows };
}

/** The forces on one grain from the motions of its patches. Their work is added to the coarse matrix. */
function coarseForces(
  workspace: Workspace,
  { matrix }: CondensedGrain,
  rows: Int32Array,
  touching: { firstRow: number; motions: ReturnType<typeof patchMotions> }[],
  coarse: Block,
): BlockPart {
  const from = [...new Set(touching.flatMap(({ motions }) => motions.from))];
  const block = newBlock(workspace, matrix.rows, from.length);
  using _ = workspace.scope();
  const Z = newBlock(workspace, matrix.rows, from.length);
  for (const { firstRow, motions } of touching) {
    motions.from.forEach((mode, j) => {
      const column = from.indexOf(mode);
      for (let i = 0; i < motions.to.length; i++)
        Z.values[(firstRow + i) * Z.columns + column] += motions.block.values[i * motions.block.columns + j];
    });
  }
  addProduct(workspace, block, matrix, Z);
  const work = product(workspace, transposedBlock(workspace, Z), block);
  for (let i = 0; i < from.length; i++)
    for (let j = 0; j < from.length; j++)
      coarse.values[from[i] * coarse.columns + from[j]] += work.values[i * work.columns + j];
  return { block, from, to: rows };
}

/** y += M^-1 x, for sets of `width` vectors. */
export function preconditioner(
  workspace: Workspace,
  grains: CondensedGrain[],
  { count, patches, rowsOf }: Unknowns,
  width: number,
): (y: Block, x: Block) => void {
  const [{ components }] = grains;
  const modes = components === 1 ? 1 : 6;
  const size = modes * grains.length;
  const motions = patches.map((patch) => patchMotions(workspace, grains, patch, modes));
  const touching = Map.groupBy(
    patches.flatMap(({ sides }, k) =>
      sides.map(({ grain, firstNode }) => ({ grain, firstRow: components * firstNode, motions: motions[k] })),
    ),
    ({ grain }) => grain,
  );
  const coarse = newBlock(workspace, size, size);
  for (let i = 0; i < size; i++)
    coarse.values[i * coarse.columns + i] = SPRING * grains[Math.floor(i / modes)].factor;
  const [relax, prolong, restrict, forces] = [
    patches.map((patch) => patchInverse(workspace, grains, patch)),
    motions,
    motions.map(({ block, from, to }) => ({ block: transposedBlock(workspace, block), from: to, to: from })),
    [...touching].map(([g, own]) => coarseForces(workspace, grains[g], rowsOf[g], own, coarse)),
  ].map((parts) => new BlockSum(workspace, parts, width));
  const solveCoarse = factorise(workspace, coarse, size);
  const [amounts, rest] = [size, count].map((rows) => newBlock(workspace, rows, width));
  return (y, x) => {
    amounts.values.fill(0);
    restrict.addTo(amounts, x);
    solveCoarse(amounts);
    prolong.addTo(y, amounts);
    rest.values.set(x.values);
    forces.addTo(rest, amounts, -1);
    relax.addTo(y, rest);
  };
}
