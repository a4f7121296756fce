import type { Behaviour } from '../../materials/behaviour.ts';
import { MaterialPoint, StepFailure } from '../../materials/law.ts';
import { PLANE_STRESS } from '../../materials/stress-free-law.ts';
import { VOIGT_PAIRS, voigtIndex } from '../../materials/voigt.ts';
import type { Workspace } from '../../parallel/workspace.ts';
import { elementMatrix, type ElementMatrix } from '../element.ts';
import { addHourglass } from './hourglass.ts';
import { Kinematics, determinant } from './kinematics.ts';
import { MeanDilatation } from './mean-dilatation.ts';
import { MechanicalGroup, type MechanicalState } from './mechanical.ts';
import type { ElementPoints } from './points.ts';

const MOST_MODE_ITERATIONS = 25;

/** Displacement elements in 2D and 3D, for small and large deformation, in every formulation. */
export class SolidGroup extends MechanicalGroup {
  readonly size: number;
  readonly dofs: Int32Array;
  private readonly workspace: Workspace;
  private readonly kinematics: Kinematics;
  private readonly dilatation?: MeanDilatation;
  private readonly matrix: ElementMatrix;
  private readonly work: Float64Array;
  /** The element's unknowns and forces, with those of the incompatible modes. */
  private readonly u: Float64Array;
  private readonly force: Float64Array;
  /** The amplitudes of the modes as last found, from which the next search starts. */
  private readonly modes: Float64Array;

  /** `dofs` holds each element's unknowns in the order of Kinematics. */
  constructor(
    workspace: Workspace,
    points: ElementPoints,
    components: number,
    dofs: Int32Array,
    behaviour: Behaviour,
    state: MechanicalState,
  ) {
    const { section, formulation, cells } = points.part;
    const allocate = (length: number) => workspace.float64(length);
    super(
      points,
      components,
      behaviour,
      state,
      section.kind === 'stress' ? PLANE_STRESS : [],
      new MaterialPoint(allocate(36)),
    );
    const kinematics = new Kinematics(points, components, allocate);
    this.workspace = workspace;
    this.kinematics = kinematics;
    this.dilatation = formulation === 'bbar' ? new MeanDilatation(kinematics) : undefined;
    this.size = kinematics.outer;
    this.dofs = dofs;
    this.matrix = elementMatrix(kinematics.size, allocate);
    this.work = allocate(kinematics.B.length);
    this.u = new Float64Array(kinematics.size);
    this.force = new Float64Array(kinematics.size);
    this.modes = new Float64Array(cells.length * (kinematics.size - this.size));
  }

  evaluate(
    element: number,
    u: Float64Array,
    force: Float64Array,
    tangent: boolean,
  ): ElementMatrix | undefined {
    this.points.load(element);
    this.u.set(u);
    if (this.modes.length > 0) this.balanceModes(element);
    else this.integrate(element, tangent);
    for (let p = 0; p < this.size; p++) force[p] += this.force[p];
    const matrix = tangent ? this.matrix : undefined;
    if (this.points.uniform) {
      const C = this.behaviour.stiffness!.at(this.point.temperature);
      this.hourglassEnergy = addHourglass(this.points, C[0], this.components, u, force, matrix);
    }
    return matrix;
  }

  stressStiffness(element: number, u: Float64Array): ElementMatrix {
    const { kinematics, points, matrix } = this;
    points.load(element);
    this.u.set(u);
    if (this.modes.length > 0) this.balanceModes(element);
    matrix.values.fill(0);
    this.dilatation?.average(points.volumes, this.u, false, false);
    for (let q = 0; q < points.count; q++) {
      kinematics.at(q, this.u, false);
      this.dilatation?.modify(false);
      this.respond(element, q, kinematics.strain);
      kinematics.addStressStiffness(matrix, this.point.stress, points.volumes[q]);
    }
    return matrix;
  }

  /** Incompatible modes bend an element's inside, and move its mass with them as they do in a static state. */
  override inertia(element: number): ElementMatrix {
    const mass = this.mass(element);
    if (this.modes.length === 0) return mass;
    const { points, size, components, state } = this;
    const { large, elastic } = state;
    Object.assign(state, { large: false, elastic: true });
    this.u.fill(0);
    this.balanceModes(element);
    Object.assign(state, { large, elastic });
    const { values: K, stride } = this.matrix;
    mass.values.fill(0);
    points.mapping.rule.points.forEach((point, q) => {
      const weight = this.densityAt(element, q) * points.volumes[q];
      for (let c = 0; c < components; c++) {
        const N = new Float64Array(size);
        for (let a = 0; a < points.nodes; a++)
          N[a * components + c] = points.mapping.values[q * points.nodes + a];
        for (let k = size + c, mode = 0; k < this.u.length; k += components, mode++) {
          const bubble = 1 - (2 * point[mode] - 1) ** 2;
          for (let p = 0; p < size; p++) N[p] -= (bubble * K[k * stride + p]) / K[k * stride + k];
        }
        for (let p = 0; p < size; p++)
          for (let r = 0; r < size; r++) mass.values[p * mass.stride + r] += weight * N[p] * N[r];
      }
    });
    return mass;
  }

  private integrate(element: number, tangent: boolean): void {
    const { kinematics, points, dilatation, point, force, matrix, u } = this;
    const { large } = this.state;
    force.fill(0);
    // Plane stress iterates with the tangent.
    point.needsTangent = tangent || points.part.section.kind === 'stress';
    if (tangent) matrix.values.fill(0);
    dilatation?.average(points.volumes, u, large, tangent);
    for (let q = 0; q < points.count; q++) {
      const volume = points.volumes[q];
      kinematics.at(q, u, large);
      if (large && !(determinant(kinematics.F) > 0)) throw new StepFailure('an element turned inside out');
      dilatation?.modify(large);
      this.respond(element, q, kinematics.strain);
      for (let p = 0; p < kinematics.size; p++) force[p] += volume * kinematics.work(point.stress, p);
      if (this.recording) this.record(q);
      if (!tangent) continue;
      const addresses = [kinematics.B, point.tangent, matrix.values, this.work].map(
        ({ byteOffset }) => byteOffset,
      );
      this.workspace.kernels.denseAddBtDB(
        6,
        matrix.stride,
        volume,
        addresses[0],
        addresses[1],
        addresses[2],
        addresses[3],
      );
      if (!large || this.state.materialOnly) continue;
      kinematics.addStressStiffness(matrix, point.stress, volume * (dilatation?.theta ?? 1));
      dilatation?.addStressStiffness(matrix, point.stress, volume);
    }
  }

  /** Finds the amplitudes at which the incompatible modes carry no force, and leaves them condensed out. */
  private balanceModes(element: number): void {
    const { u, force, size } = this;
    const { values: K, stride } = this.matrix;
    const count = u.length - size;
    const kept = this.modes.subarray(element * count, (element + 1) * count);
    const length = this.points.volumes.reduce((sum, volume) => sum + volume) ** (1 / 3);
    u.set(kept, size);
    // If this search fails, the next one starts from nothing.
    kept.fill(0);
    for (let iteration = 0; iteration < MOST_MODE_ITERATIONS; iteration++) {
      this.integrate(element, true);
      for (let k = size; k < u.length; k++) {
        for (let p = 0; p < u.length; p++) {
          const factor = p === k ? 0 : K[p * stride + k] / K[k * stride + k];
          force[p] -= factor * force[k];
          for (let r = 0; r < u.length; r++) K[p * stride + r] -= factor * K[k * stride + r];
        }
      }
      let [change, largest] = [0, 0];
      for (let k = size; k < u.length; k++) {
        const step = force[k] / K[k * stride + k];
        u[k] -= step;
        change = Math.max(change, Math.abs(step));
        largest = Math.max(largest, Math.abs(u[k]));
      }
      const linear = !this.state.large && (this.state.elastic || !this.plastic) && !this.recording;
      if (
        linear ||
        change <=
          1e-9 * largest + 1e-13 * u.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-3 * length)
      ) {
        return kept.set(u.subarray(size));
      }
    }
    throw new StepFailure("an element's incompatible modes did not settle");
  }

  private record(q: number): void {
    const { point, strains, stresses } = this;
    for (let i = 0; i < 6; i++) strains[6 * q + i] = point.strain[i] + this.thermal[i];
    stresses.set(point.stress, 6 * q);
    if (!this.state.large) return;
    const F = this.kinematics.F.map((value) => value * Math.sqrt(this.dilatation?.theta ?? 1));
    if (this.points.part.section.kind === 'stress') F[8] = Math.sqrt(1 + 2 * strains[6 * q + 2]);
    VOIGT_PAIRS.forEach(([i, j], I) => {
      let sum = 0;
      for (let k = 0; k < 3; k++)
        for (let l = 0; l < 3; l++) sum += F[3 * i + k] * point.stress[voigtIndex(k, l)] * F[3 * j + l];
      stresses[6 * q + I] = sum / determinant(F);
    });
  }
}
