// Dense matrices of some hundred to some thousand rows, in a workspace. Their sizes are padded with zeros to
// multiples of four. A set of vectors is a block with one column for each.
import type { Workspace } from '../parallel/workspace.ts';
import type { Matrix } from './small.ts';

export interface Block {
  rows: number;
  columns: number;
  /** Row by row. */
  values: Float64Array;
}

export function padded(size: number): number {
  return 4 * Math.ceil(size / 4);
}

export function newBlock(workspace: Workspace, rows: number, columns: number): Block {
  const shape = { rows: padded(rows), columns: padded(columns) };
  return { ...shape, values: workspace.float64(shape.rows * shape.columns) };
}

export function blockOf(workspace: Workspace, matrix: Matrix): Block {
  const block = newBlock(workspace, matrix.length, matrix[0].length);
  matrix.forEach((row, i) => block.values.set(row, i * block.columns));
  return block;
}

export function transposedBlock(workspace: Workspace, { rows, columns, values }: Block): Block {
  const block = newBlock(workspace, columns, rows);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < columns; j++) block.values[j * rows + i] = values[i * columns + j];
  return block;
}

/** C += factor A B, on the calling thread. */
export function addProduct(workspace: Workspace, C: Block, A: Block, B: Block, factor = 1): Block {
  const places = [A, B, C].flatMap(({ values, columns }) => [values.byteOffset, 8 * columns]);
  workspace.kernels.blockMultiply(A.rows, B.columns, A.columns, factor, ...places);
  return C;
}

export function product(workspace: Workspace, A: Block, B: Block): Block {
  return addProduct(workspace, newBlock(workspace, A.rows, B.columns), A, B);
}

/**
 * Replaces a matrix of `size` unknowns by its LU factors. The function returned replaces right-hand sides by the
 * solutions, which are not finite if the matrix is singular.
 */
export function factorise(
  workspace: Workspace,
  { rows, values }: Block,
  size: number,
): (sides: Block) => void {
  const pivots = workspace.int32(rows).byteOffset;
  workspace.kernels.blockFactorise(rows, size, values.byteOffset, pivots);
  return (sides) =>
    workspace.kernels.blockSubstitute(
      rows,
      values.byteOffset,
      pivots,
      sides.columns,
      sides.values.byteOffset,
    );
}

export interface BlockPart {
  block: Block;
  /** Per column: the row of the vectors that it multiplies. Per row: the one it adds to. -1 stands for none. */
  from: ArrayLike<number>;
  to: ArrayLike<number>;
}

/** A sparse matrix that is a sum of dense blocks, for sets of `width` vectors. Threads share out the blocks. */
export class BlockSum {
  private readonly workspace: Workspace;
  private readonly parts: Int32Array;

  constructor(workspace: Workspace, parts: BlockPart[], width: number) {
    const indices = (given: ArrayLike<number>, length: number) => {
      const all = workspace.int32(length).fill(-1);
      all.set(given);
      return all;
    };
    this.workspace = workspace;
    this.parts = workspace.record(
      parts.map(({ block: { rows, columns, values }, from, to }) =>
        workspace.record({
          rows,
          columns,
          values,
          from: indices(from, columns),
          to: indices(to, rows),
          input: workspace.float64(columns * padded(width)),
          output: workspace.float64(rows * padded(width)),
        }),
      ),
    );
  }

  /** y += factor A x. */
  addTo(y: Block, x: Block, factor = 1): void {
    const { workspace, parts } = this;
    workspace.run('blockSumMultiply', parts.length, parts, x.columns, factor, x.values);
    workspace.kernels.blockSumCollect(parts.length, parts.byteOffset, y.columns, y.values.byteOffset);
  }
}
