// Products and LU factors of the dense blocks of ../blocks.ts. They are row-major, with sizes that are multiples
// of four. A stride is the number of bytes from one row to the next.
import { subtractScaled } from './dense';
import { addProduct, entry, get, number, put, setEntry, setNumber, zero } from './simd';

/** A piece of the right-hand factor with this many entries stays in the first-level cache. */
const PIECE: usize = 3072;
const PIECE_COLUMNS: usize = 32;

function addToRow(row: usize, factor: v128, low: v128, high: v128): void {
  put(row, 0, addProduct<f64>(get(row, 0), factor, low));
  put(row, 1, addProduct<f64>(get(row, 1), factor, high));
}

/** C += factor A B, for four rows and four columns of C. */
function addTile(
  depth: usize,
  factor: f64,
  A: usize,
  strideA: usize,
  B: usize,
  strideB: usize,
  C: usize,
  strideC: usize,
): void {
  let low0 = zero();
  let high0 = zero();
  let low1 = zero();
  let high1 = zero();
  let low2 = zero();
  let high2 = zero();
  let low3 = zero();
  let high3 = zero();
  const end = A + 8 * depth;
  do {
    const low = get(B, 0);
    const high = get(B, 1);
    const a0 = v128.load64_splat(A);
    low0 = addProduct<f64>(low0, a0, low);
    high0 = addProduct<f64>(high0, a0, high);
    const a1 = v128.load64_splat(A + strideA);
    low1 = addProduct<f64>(low1, a1, low);
    high1 = addProduct<f64>(high1, a1, high);
    const a2 = v128.load64_splat(A + 2 * strideA);
    low2 = addProduct<f64>(low2, a2, low);
    high2 = addProduct<f64>(high2, a2, high);
    const a3 = v128.load64_splat(A + 3 * strideA);
    low3 = addProduct<f64>(low3, a3, low);
    high3 = addProduct<f64>(high3, a3, high);
    A += 8;
    B += strideB;
  } while (A < end);
  const wide = f64x2.splat(factor);
  addToRow(C, wide, low0, high0);
  addToRow(C + strideC, wide, low1, high1);
  addToRow(C + 2 * strideC, wide, low2, high2);
  addToRow(C + 3 * strideC, wide, low3, high3);
}

/** C += factor A B. */
export function blockMultiply(
  rows: usize,
  columns: usize,
  depth: usize,
  factor: f64,
  A: usize,
  strideA: usize,
  B: usize,
  strideB: usize,
  C: usize,
  strideC: usize,
): void {
  if (columns == 0) return;
  const step = PIECE / min(columns, PIECE_COLUMNS);
  for (let k: usize = 0; k < depth; k += step) {
    const length = min(step, depth - k);
    for (let first: usize = 0; first < columns; first += PIECE_COLUMNS) {
      const last = min(first + PIECE_COLUMNS, columns);
      for (let i: usize = 0; i < rows; i += 4) {
        const left = A + i * strideA + 8 * k;
        for (let j = first; j < last; j += 4) {
          const right = B + k * strideB + 8 * j;
          addTile(length, factor, left, strideA, right, strideB, C + i * strideC + 8 * j, strideC);
        }
      }
    }
  }
}

function halfOf(size: usize): usize {
  return (size >> 3) << 2;
}

function swapRows(a: usize, b: usize, length: usize): void {
  for (let i: usize = 0; i < length / 2; i++) {
    const kept = get(a, i);
    put(a, i, get(b, i));
    put(b, i, kept);
  }
}

/** B = L^-1 B, where L has a unit diagonal. */
function blockSolveLower(
  size: usize,
  L: usize,
  stride: usize,
  columns: usize,
  B: usize,
  strideB: usize,
): void {
  if (size == 4) {
    for (let i: usize = 1; i < 4; i++)
      for (let k: usize = 0; k < i; k++)
        subtractScaled(B + i * strideB, number(L + i * stride, k), B + k * strideB, columns);
    return;
  }
  const half = halfOf(size);
  const lower = B + half * strideB;
  blockSolveLower(half, L, stride, columns, B, strideB);
  blockMultiply(size - half, columns, half, -1, L + half * stride, stride, B, strideB, lower, strideB);
  blockSolveLower(size - half, L + half * (stride + 8), stride, columns, lower, strideB);
}

/** B = U^-1 B. */
function blockSolveUpper(
  size: usize,
  U: usize,
  stride: usize,
  columns: usize,
  B: usize,
  strideB: usize,
): void {
  if (size == 4) {
    for (let i: usize = 4; i-- > 0;) {
      const row = B + i * strideB;
      for (let k = i + 1; k < 4; k++)
        subtractScaled(row, number(U + i * stride, k), B + k * strideB, columns);
      const reciprocal = f64x2.splat(1 / number(U + i * stride, i));
      for (let j: usize = 0; j < columns / 2; j++) put(row, j, f64x2.mul(reciprocal, get(row, j)));
    }
    return;
  }
  const half = halfOf(size);
  const lower = B + half * strideB;
  blockSolveUpper(size - half, U + half * (stride + 8), stride, columns, lower, strideB);
  blockMultiply(half, columns, size - half, -1, U + 8 * half, stride, lower, strideB, B, strideB);
  blockSolveUpper(half, U, stride, columns, B, strideB);
}

function eliminateColumn(size: usize, A: usize, pivots: usize, k: usize, end: usize): void {
  const stride = 8 * size;
  let best = k;
  for (let i = k + 1; i < size; i++)
    if (abs(number(A + i * stride, k)) > abs(number(A + best * stride, k))) best = i;
  setEntry(pivots, k, best);
  const pivotRow = A + k * stride;
  if (best != k) swapRows(pivotRow, A + best * stride, size);
  const reciprocal = 1 / number(pivotRow, k);
  for (let row = pivotRow + stride; row < A + size * stride; row += stride) {
    const factor = number(row, k) * reciprocal;
    setNumber(row, k, factor);
    for (let j = k + 1; j < end; j++) setNumber(row, j, number(row, j) - factor * number(pivotRow, j));
  }
}

/** Halving the columns again and again leaves nearly all the work to products. */
function blockEliminate(size: usize, A: usize, pivots: usize, first: usize, count: usize): void {
  if (count == 4) {
    for (let k = first; k < first + 4; k++) eliminateColumn(size, A, pivots, k, first + 4);
    return;
  }
  const stride = 8 * size;
  const half = halfOf(count);
  const corner = A + first * (stride + 8);
  const right = corner + 8 * half;
  const below = corner + half * stride;
  const rows = size - first - half;
  blockEliminate(size, A, pivots, first, half);
  blockSolveLower(half, corner, stride, count - half, right, stride);
  blockMultiply(rows, count - half, half, -1, below, stride, right, stride, below + 8 * half, stride);
  blockEliminate(size, A, pivots, first + half, count - half);
}

/** LU in place, with row pivoting. Rows and columns from `used` on are padding, and must be zero. */
export function blockFactorise(size: usize, used: usize, A: usize, pivots: usize): void {
  for (let i = used; i < size; i++) setNumber(A, i * size + i, 1);
  blockEliminate(size, A, pivots, 0, size);
}

/** B = A^-1 B, from the factors of A. */
export function blockSubstitute(size: usize, A: usize, pivots: usize, columns: usize, B: usize): void {
  const stride = 8 * columns;
  for (let i: usize = 0; i < size; i++)
    if (entry(pivots, i) != i) swapRows(B + i * stride, B + entry(pivots, i) * stride, columns);
  blockSolveLower(size, A, 8 * size, columns, B, stride);
  blockSolveUpper(size, A, 8 * size, columns, B, stride);
}

export function clearNumbers(target: usize, length: usize): void {
  for (let i: usize = 0; i < length / 2; i++) put(target, i, zero());
}
