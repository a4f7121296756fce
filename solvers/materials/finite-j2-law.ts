import { returnToSurface, type Hardening } from './hardening.ts';
import { StepFailure, type MaterialLaw, type MaterialPoint } from './law.ts';
import type { Table } from './table.ts';

const PLASTIC_METRIC = 1;
const BACK_STRESS = 7;
const DIFFERENCE = 1e-7;
/** The component at each place of a tensor, row by row. */
const FULL = [0, 5, 4, 5, 1, 3, 4, 3, 2];

/** A : B, for symmetric tensors as six components. */
function contract(A: Float64Array, B: Float64Array): number {
  return A[0] * B[0] + A[1] * B[1] + A[2] * B[2] + 2 * (A[3] * B[3] + A[4] * B[4] + A[5] * B[5]);
}

/** tr(A C A C): the square of A's length once it is pushed to the deformed state. */
function pushedSquare(A: Float64Array, C: Float64Array, product: Float64Array): number {
  for (let i = 0; i < 9; i += 3) {
    const x = A[FULL[i]];
    const y = A[FULL[i + 1]];
    const z = A[FULL[i + 2]];
    product[i] = x * C[0] + y * C[5] + z * C[4];
    product[i + 1] = x * C[5] + y * C[1] + z * C[3];
    product[i + 2] = x * C[4] + y * C[3] + z * C[2];
  }
  const across = product[1] * product[3] + product[2] * product[6] + product[5] * product[7];
  return product[0] ** 2 + product[4] ** 2 + product[8] ** 2 + 2 * across;
}

/**
 * Simo's von Mises plasticity for large strain: a multiplicative split, neo-Hookean elasticity, and radial return
 * in the reference state. Yield is in true stress. The tangent is the central difference of the update, taken on
 * the branch, elastic or plastic, that the update itself took.
 */
export class FiniteJ2Law implements MaterialLaw {
  /** Equivalent plastic strain, the inverse plastic metric less the identity, back stress. */
  readonly stateSize = 13;
  private readonly stiffness: Table;
  private readonly hardening: Hardening;
  private readonly C = new Float64Array(6);
  private readonly inverse = new Float64Array(6);
  private readonly metric = new Float64Array(6);
  private readonly back = new Float64Array(6);
  private readonly relative = new Float64Array(6);
  private readonly product = new Float64Array(9);
  private readonly shifted = new Float64Array(6);

  constructor(stiffness: Table, hardening: Hardening) {
    this.stiffness = stiffness;
    this.hardening = hardening;
  }

  update(point: MaterialPoint): void {
    const { strain, stress, tangent } = point;
    const yielding = this.respond(point, stress);
    for (let j = 0; point.needsTangent && j < 6; j++) {
      const own = strain[j];
      for (const sign of [1, -1]) {
        strain[j] = own + sign * DIFFERENCE;
        this.respond(point, this.shifted, yielding);
        for (let i = 0; i < 6; i++)
          tangent[6 * i + j] =
            (sign > 0 ? 0 : tangent[6 * i + j]) + (sign * this.shifted[i]) / (2 * DIFFERENCE);
      }
      strain[j] = own;
    }
  }

  /** Returns whether the point yields. With `branch` given it keeps to that, and leaves the state alone. */
  private respond(
    { strain, temperature, old, state, offset }: MaterialPoint,
    stress: Float64Array,
    branch?: boolean,
  ): boolean {
    const { C, inverse, metric, back, relative } = this;
    const moduli = this.stiffness.at(temperature);
    const mu = moduli[35];
    const K = moduli[0] - (4 * mu) / 3;
    for (let i = 0; i < 6; i++) C[i] = i < 3 ? 1 + 2 * strain[i] : strain[i];
    inverse[0] = C[1] * C[2] - C[3] * C[3];
    inverse[1] = C[2] * C[0] - C[4] * C[4];
    inverse[2] = C[0] * C[1] - C[5] * C[5];
    inverse[3] = C[4] * C[5] - C[3] * C[0];
    inverse[4] = C[5] * C[3] - C[4] * C[1];
    inverse[5] = C[3] * C[4] - C[5] * C[2];
    const J2 = C[0] * inverse[0] + C[5] * inverse[5] + C[4] * inverse[4];
    if (!(J2 > 0)) throw new StepFailure('the material is compressed to nothing');
    const isochoric = 1 / Math.cbrt(J2);
    for (let i = 0; i < 6; i++) {
      inverse[i] /= J2;
      metric[i] = isochoric * (Number(i < 3) + old[offset + PLASTIC_METRIC + i]);
      back[i] = isochoric * old[offset + BACK_STRESS + i];
    }
    const [meanMetric, meanBack] = [contract(C, metric) / 3, contract(C, back) / 3];
    for (let i = 0; i < 6; i++) {
      const deviator = mu * (metric[i] - meanMetric * inverse[i]);
      relative[i] = deviator - (back[i] - meanBack * inverse[i]);
      stress[i] = deviator + (K / 2) * (J2 - 1) * inverse[i];
    }

    const q = Math.sqrt(1.5 * Math.max(0, pushedSquare(relative, C, this.product)));
    const [G, J] = [mu * meanMetric - meanBack, Math.sqrt(J2)];
    const trial = {
      q,
      G,
      start: old[offset],
      temperature,
      flowScale: J,
      backScale: (J * G) / mu,
      yielding: branch,
    };
    const flow = branch === false ? undefined : returnToSurface(this.hardening, trial);
    const shrink = flow ? (3 * G * flow.increment) / q : 0;
    for (let i = 0; i < 6; i++) stress[i] -= shrink * relative[i];
    if (branch !== undefined) return branch;
    state[offset] = old[offset] + (flow?.increment ?? 0);
    for (let i = 0; i < 6; i++) {
      const direction = relative[i] / isochoric;
      state[offset + PLASTIC_METRIC + i] = old[offset + PLASTIC_METRIC + i] - (shrink / mu) * direction;
      state[offset + BACK_STRESS + i] =
        old[offset + BACK_STRESS + i] + (flow ? (flow.backStress / q) * direction : 0);
    }
    return flow !== undefined;
  }
}
