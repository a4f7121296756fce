// Bounds of a free element's highest frequency. No mesh is faster than its fastest element.
import type { Matrix } from '../../linalg/small.ts';
import { VOIGT_PAIRS } from '../../materials/voigt.ts';

/** Gershgorin's bound of the eigenvalues of a square matrix. */
export function largestRowSum(matrix: Float64Array, size: number): number {
  let largest = 0;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += Math.abs(matrix[size * i + j]);
    largest = Math.max(largest, sum);
  }
  return largest;
}

function setSquare(out: Float64Array, a: Float64Array): void {
  for (let i = 0; i < 36; i += 6) {
    for (let j = 0; j < 6; j++) {
      let sum = 0;
      for (let k = 0; k < 6; k++) sum += a[i + k] * a[6 * k + j];
      out[i + j] = sum;
    }
  }
}

/**
 * Of the modes of uniform strain, from the 3 x 3 sum G of V b b / m over the nodes. Their squared frequencies are
 * the eigenvalues of T = C B Bt V / m, of which the eighth root of the trace of T^8 is a close upper bound.
 */
export function strainFrequency(C: Matrix): (G: Float64Array) => number {
  // T is linear in G: these are its terms.
  const terms: number[] = [];
  VOIGT_PAIRS.forEach(([i, j], I) =>
    VOIGT_PAIRS.forEach(([k, l], J) => {
      const weight = ((I < 3 ? 1 : 2) * (J < 3 ? 1 : 2)) / 4;
      const entries = [
        i === k && 3 * j + l,
        i === l && 3 * j + k,
        j === k && 3 * i + l,
        j === l && 3 * i + k,
      ];
      for (const entry of entries.filter((found) => found !== false))
        C.forEach((row, R) => row[I] !== 0 && terms.push(6 * R + J, entry, weight * row[I]));
    }),
  );
  const [T, square] = [new Float64Array(36), new Float64Array(36)];
  return (G) => {
    T.fill(0);
    for (let k = 0; k < terms.length; k += 3) T[terms[k]] += terms[k + 2] * G[terms[k + 1]];
    const unit = largestRowSum(T, 6);
    for (let k = 0; k < 36; k++) T[k] /= unit;
    setSquare(square, T);
    setSquare(T, square);
    let trace = 0;
    for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) trace += T[6 * i + j] * T[6 * j + i];
    return unit * trace ** (1 / 8);
  };
}
