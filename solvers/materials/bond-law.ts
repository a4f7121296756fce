// The stress of virtual bonds from Green's strain, with and without viscoplastic flow.
import { determinant, dotProduct, identity, matrixFunction, multiply, scale } from '../linalg/small.ts';
import { subtract, symmetricEigen, tabulate, transpose, weightedSum, type Matrix } from '../linalg/small.ts';
import { rootBetween } from '../stepping/bracket.ts';
import { BROKEN, type BondFlow, type BondSet } from './bonds.ts';
import { StepFailure, type MaterialLaw, type MaterialPoint } from './law.ts';
import { VOIGT_PAIRS, strainFromVoigt, strainToVoigt, voigtIndex } from './voigt.ts';

/** Places in the state, after the equivalent plastic strain. */
const [TIME, STRAIN, UNDO, BACK_STRESS, STATE_SIZE] = [1, 2, 8, 17, 23];
/** Of a step's strain, over B. After a longer one, the elastic trial could break bonds that would have flowed. */
const LONGEST_STEP = 0.1;
const DIFFERENCE = 1e-6;

/** Sets the second Piola-Kirchhoff stress and, if given, its tangent. Returns the energy per volume. */
export function respondByBonds(
  { A, B, bonds }: BondSet,
  strain: ArrayLike<number>,
  stress: Float64Array,
  tangent?: Float64Array,
): number {
  let energy = 0;
  stress.fill(0);
  tangent?.fill(0);
  for (const { weight, dyad } of bonds) {
    const twice = 2 * dotProduct(dyad, strain);
    const l = Math.sqrt(1 + twice);
    const z = twice / (1 + l) / B;
    const decay = Math.exp(-z);
    const force = A * B * z * decay;
    energy += weight * A * B * B * (1 - (1 + z) * decay);
    for (let i = 0; i < 6; i++) stress[i] += (weight * force * dyad[i]) / l;
    if (!tangent) continue;
    const slope = (weight * (A * (1 - z) * decay - force / l)) / (l * l);
    for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) tangent[6 * i + j] += slope * dyad[i] * dyad[j];
  }
  if (!Number.isFinite(energy)) throw new StepFailure('the bonds are compressed beyond any force');
  return energy;
}

export class BondLaw implements MaterialLaw {
  readonly stateSize = 0;
  private readonly set: BondSet;

  constructor(set: BondSet) {
    this.set = set;
  }

  update({ strain, stress, tangent }: MaterialPoint): void {
    respondByBonds(this.set, strain, stress, tangent);
  }
}

const tensorOf = (values: ArrayLike<number>, first = 0) =>
  tabulate(3, 3, (i, j) => values[first + voigtIndex(i, j)]);
const componentsOf = (tensor: Matrix) => VOIGT_PAIRS.map(([i, j]) => tensor[i][j]);
const contract = (a: Matrix, b: Matrix) => dotProduct(a.flat(), b.flat());

/**
 * F = Fe Fp, and the bonds feel Fe alone. Flow follows the deviator of Mandel's stress Ce S at the elastic trial,
 * by the exponential map and backward Euler. The tangent is the central difference of the update.
 */
export class FlowingBondLaw implements MaterialLaw {
  readonly stateSize = STATE_SIZE;
  private readonly set: BondSet;
  private readonly flow: BondFlow;

  constructor(set: BondSet, flow: BondFlow) {
    this.set = set;
    this.flow = flow;
  }

  update(point: MaterialPoint): void {
    const { strain, stress, tangent, old, state, offset, time } = point;
    const longest = LONGEST_STEP * this.set.B;
    if (strain.some((value, i) => Math.abs(value - old[offset + STRAIN + i]) > longest))
      throw new StepFailure('the steps are too long beside the peak strain of the bonds');
    const end = this.respond(point, [...strain]);
    stress.set(end.stress);
    const h = DIFFERENCE * this.set.B;
    for (let j = 0; j < 6; j++) {
      const [above, below] = [h, -h].map((shift) =>
        this.respond(point, [...strain.with(j, strain[j] + shift)]),
      );
      for (let i = 0; i < 6; i++) tangent[6 * i + j] = (above.stress[i] - below.stress[i]) / (2 * h);
    }
    const undo = subtract(end.undo, identity(3)).flat();
    state.set([end.plasticStrain, time, ...strain, ...undo, ...componentsOf(end.back)], offset);
  }

  /** `undo` is the inverse of Fp. */
  private elasticState(C: Matrix, undo: Matrix, back: Matrix) {
    const Ce = multiply(transpose(undo), C, undo);
    const values = new Float64Array(6);
    respondByBonds(this.set, strainToVoigt(scale(subtract(Ce, identity(3)), 0.5)), values);
    const S = tensorOf(values);
    const M = multiply(Ce, S);
    const mean = (M[0][0] + M[1][1] + M[2][2]) / 3;
    const relative = tabulate(3, 3, (i, j) => (M[i][j] + M[j][i]) / 2 - (i === j ? mean : 0) - back[i][j]);
    return { Ce, relative, undo, back, stress: componentsOf(multiply(undo, S, transpose(undo))) };
  }

  private respond({ old, offset, time }: MaterialPoint, strain: number[]) {
    const { a, b, c, d, viscosity, kinematicHardening = 0 } = this.flow;
    const C = weightedSum([identity(3), strainFromVoigt(strain)], [1, 2]);
    if (!(determinant(C) > 0)) throw new StepFailure('the material is compressed to nothing');
    const start = old[offset];
    const undo = tabulate(3, 3, (i, j) => Number(i === j) + old[offset + UNDO + 3 * i + j]);
    const trial = this.elasticState(C, undo, tensorOf(old, offset + BACK_STRESS));
    const q = Math.sqrt(1.5 * contract(trial.relative, trial.relative));
    const drag = viscosity && viscosity / (time - old[offset + TIME]);
    const excess = q - a - b * (c + start) ** d;
    const broken = () => Math.sqrt(symmetricEigen(trial.Ce).values[2]) > 1 + BROKEN * this.set.B;
    if (!(excess > 0) || drag === Infinity || broken()) return { ...trial, plasticStrain: start };

    const n = scale(trial.relative, 1.5 / q);
    const after = (step: number) =>
      this.elasticState(
        C,
        multiply(
          undo,
          matrixFunction(n, (value) => Math.exp(-step * value)),
        ),
        weightedSum([trial.back, n], [1, (2 * kinematicHardening * step) / 3]),
      );
    const residual = (step: number) =>
      contract(after(step).relative, n) - a - b * (c + start + step) ** d - drag * step;
    // Three times the shear modulus is A / 5.
    let far = excess / (this.set.A / 5 + drag);
    let beyond = residual(far);
    while (beyond > 0) beyond = residual((far *= 2));
    const step = rootBetween(residual, [0, far], [excess, beyond], 1e-13 * q);
    return { ...after(step), plasticStrain: start + step };
  }
}
