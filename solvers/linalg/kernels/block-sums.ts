// Sums of dense blocks, applied to several vectors at once. The vectors are the columns of a block.
import { blockMultiply, clearNumbers } from './blocks';
import { accumulate, addProduct, entry, get, put } from './simd';

const NONE: usize = 0xffffffff;

@unmanaged
class Part {
  rows: usize;
  columns: usize;
  values: usize;
  /** Per column and per row: its row in the vectors, or NONE. */
  from: usize;
  to: usize;
  input: usize;
  output: usize;
}

/** Task: one part times its rows of x. */
export function blockSumMultiply(
  task: usize,
  _thread: usize,
  parts: usize,
  width: usize,
  factor: f64,
  x: usize,
): void {
  const part = changetype<Part>(entry(parts, task));
  const stride = 8 * width;
  for (let j: usize = 0; j < part.columns; j++) {
    const row = entry(part.from, j);
    if (row == NONE) continue;
    for (let c: usize = 0; c < width / 2; c++) put(part.input + j * stride, c, get(x + row * stride, c));
  }
  clearNumbers(part.output, part.rows * width);
  const depth = part.columns;
  blockMultiply(
    part.rows,
    width,
    depth,
    factor,
    part.values,
    8 * depth,
    part.input,
    stride,
    part.output,
    stride,
  );
}

/** Adds the products to y in a fixed order, so that the sum does not depend on the threads. */
export function blockSumCollect(count: usize, parts: usize, width: usize, y: usize): void {
  const stride = 8 * width;
  for (let k: usize = 0; k < count; k++) {
    const part = changetype<Part>(entry(parts, k));
    for (let i: usize = 0; i < part.rows; i++) {
      const row = entry(part.to, i);
      if (row == NONE) continue;
      for (let c: usize = 0; c < width / 2; c++)
        accumulate<f64>(y + row * stride, c, get(part.output + i * stride, c));
    }
  }
}

/** The product of each column of x with the same column of y. */
export function blockColumnDots(rows: usize, width: usize, x: usize, y: usize, dots: usize): void {
  clearNumbers(dots, width);
  for (let at: usize = 0; at < 8 * rows * width; at += 8 * width)
    for (let c: usize = 0; c < width / 2; c++)
      put(dots, c, addProduct<f64>(get(dots, c), get(x + at, c), get(y + at, c)));
}

/** Adds to each column of y its own multiple of that of x. */
export function blockColumnAdd(rows: usize, width: usize, y: usize, factors: usize, x: usize): void {
  for (let at: usize = 0; at < 8 * rows * width; at += 8 * width)
    for (let c: usize = 0; c < width / 2; c++)
      put(y + at, c, addProduct<f64>(get(y + at, c), get(factors, c), get(x + at, c)));
}
