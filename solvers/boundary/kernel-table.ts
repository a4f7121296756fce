// A crystal's fundamental solution, tabulated once in its own axes for all its grains. The directions are those to
// a grid on three faces of a cube. Each entry has the six components of u*, and their derivatives along each axis.
import { largestEntry, scale, type Matrix } from '../linalg/small.ts';
import type { Workspace } from '../parallel/workspace.ts';
import { harmonicSeries } from './harmonics.ts';

export const ENTRY_LENGTH = 24;
/** The doubles that the kernels need to describe an element. */
export const ELEMENT_LENGTH = 16;
/** Central differences of sixth order. */
const DIFFERENCES = [3 / 4, -3 / 20, 1 / 60];

export interface KernelTable {
  /** The table is that of `stiffness`, which is the crystal's over `unit`. */
  stiffness: Matrix;
  unit: number;
  degree: number;
  /** Across a face. One more row of entries lies around it. */
  intervals: number;
  values: Float32Array;
}

/** Nothing if the crystal is too anisotropic. */
export function kernelTable(workspace: Workspace, C: Matrix): KernelTable | undefined {
  const unit = largestEntry(C);
  const stiffness = scale(C, 1 / unit);
  const series = harmonicSeries(stiffness);
  if (!series) return undefined;
  const intervals = Math.min(128, Math.max(48, 2 * series.degree));
  const [side, step, margin] = [intervals + 3, 2 / intervals, DIFFERENCES.length];
  const values = workspace.float32(3 * side * side * ENTRY_LENGTH);
  const places = Array.from({ length: side + 2 * margin }, (_, i) => (i - 1 - margin) * step - 1);
  for (let axis = 0, at = 0; axis < 3; axis++) {
    const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
    const u = places.map((a) => places.map((b) => series.at([1, 1, 1].with(first, a).with(second, b))));
    for (let i = margin; i < side + margin; i++) {
      for (let j = margin; j < side + margin; j++, at += ENTRY_LENGTH) {
        for (let c = 0; c < 6; c++) {
          let [alongFirst, alongSecond] = [0, 0];
          for (let k = 1; k <= margin; k++) {
            alongFirst += (DIFFERENCES[k - 1] * (u[i + k][j][c] - u[i - k][j][c])) / step;
            alongSecond += (DIFFERENCES[k - 1] * (u[i][j + k][c] - u[i][j - k][c])) / step;
          }
          values[at + c] = u[i][j][c];
          values[at + 6 + 6 * first + c] = alongFirst;
          values[at + 6 + 6 * second + c] = alongSecond;
          // Euler's relation for a function that falls as 1 / r.
          values[at + 6 + 6 * axis + c] = -u[i][j][c] - places[i] * alongFirst - places[j] * alongSecond;
        }
      }
    }
  }
  return { stiffness, unit, degree: series.degree, intervals, values };
}

/** An entry at any place r, for the crystal's own stiffness, as the integration sees it. */
export function lookUp(workspace: Workspace, table: KernelTable, r: number[]): number[] {
  using _ = workspace.scope();
  const [element, entry] = [workspace.float64(ELEMENT_LENGTH), workspace.float32(ENTRY_LENGTH)];
  const { values, intervals, unit } = table;
  workspace.kernels.boundaryLookUp(values.byteOffset, intervals, ...r, element.byteOffset, entry.byteOffset);
  return Array.from(entry, (value) => value / unit);
}
