// The specimen as Newton's method sees it. The tangent is exact and unsymmetric, and is bordered by the loads and
// the control. It is solved by GMRES, with the symmetric factors of an earlier tangent for as long as they serve.
import { sumForces } from '../../fem/assembly.ts';
import { krylovCycle } from '../../linalg/krylov.ts';
import { dotProduct, norm } from '../../linalg/small.ts';
import { StepFailure } from '../../materials/law.ts';
import { added, newton, parameterSlope } from '../../stepping/newton.ts';
import type { Attempt, NonlinearSystem, Residual, State } from '../../stepping/newton.ts';
import { along, scaled } from '../../stepping/states.ts';
import type { Specimen } from './specimen.ts';

const MOST_ITERATIONS = 14;
/** Of a linear solve. Points that change between loading and unloading cost Newton's method more than this. */
const FORCING = 1e-2;
/** A correction is shortened while it raises the residual by more than this factor, until it is below the least share. */
const WORSENING = 1.5;
const SHORTENING = 0.4;
const LEAST_SHARE = 0.2;
const MOST_PRODUCTS = 60;
/** A factorisation costs as much as one substitution for this many entries in a row of the factors. */
const ENTRIES_PER_SUBSTITUTION = 16;

export class Corrector implements NonlinearSystem {
  readonly tolerance = 1e-6;
  iterations = 0;
  private readonly specimen: Specimen;
  private readonly moves: boolean;
  /** The cost of a factorisation, in substitutions. */
  private readonly cost: number;
  private stale = false;
  /** The iterations of the present attempt. */
  private attempted = 0;
  private linearised?: State;
  /** The last evaluation, for as long as the elements hold it. */
  private evaluated?: State & { residual: Residual };

  constructor(specimen: Specimen) {
    const { drive, equations } = specimen;
    this.specimen = specimen;
    this.moves = drive.values.some(Boolean);
    this.cost = equations.solver.direct!.panels.entries / drive.reduction.size / ENTRIES_PER_SUBSTITUTION;
  }

  /** The balanced state in the plane through `guess`. */
  correct(guess: State, plane: State): Attempt {
    this.attempted = 0;
    return newton(this, guess, { plane });
  }

  /** dx/dt at the committed state. There the solids answer elastically, and the interfaces go on softening. */
  unloadingTangent({ x, t }: State): State {
    this.attempted = 0;
    const { values } = this.linearise(x, t);
    this.specimen.equations.solver.update();
    const [slope] = this.solve([parameterSlope(this, { x, t }, values)]);
    return { x: slope.map((value) => -value), t: 1 };
  }

  residual(x: Float64Array, t: number): Residual {
    const known = this.evaluated;
    if (known?.t === t && known.x.every((value, i) => value === x[i])) return known.residual;
    this.evaluated = undefined;
    const residual = this.specimen.system.residual(x, t);
    this.evaluated = { x, t, residual };
    return residual;
  }

  linearise(x: Float64Array, t: number): Residual {
    const { specimen } = this;
    if (this.attempted++ === MOST_ITERATIONS)
      throw new StepFailure(`${MOST_ITERATIONS} iterations found no balance`);
    this.linearised = { x, t };
    this.evaluated = undefined;
    const { assembler, reduction } = specimen.equations;
    const { balance, scale } = assembler.assemble(specimen.terms(t), specimen.displacements({ x, t }), true);
    this.iterations++;
    return { values: reduction.reduce(balance), scale };
  }

  slope(x: Float64Array, t: number): Float64Array | undefined {
    const { specimen } = this;
    if (this.moves) return undefined;
    const { balance } = sumForces(specimen.loadTerms(1), specimen.displacements({ x, t }));
    return specimen.drive.reduction.reduce(balance);
  }

  /** With the factors alone. */
  solve(sides: Float64Array[]): Float64Array[] {
    return this.specimen.equations.solver.direct!.substitute(sides);
  }

  /** A plastic tangent throws points that unload much too far, so the correction may be shortened. */
  solveBordered(residual: Float64Array, slope: Float64Array, plane: State): State {
    const whole = this.solveWhole(residual, slope, plane);
    const { x, t } = this.linearised!;
    const allowed = (this.attempted > MOST_ITERATIONS / 2 ? 1 : WORSENING) * norm(residual);
    let share = 1;
    while (share > LEAST_SHARE && this.sizeAt(added(x, -share, whole.x), t + share * whole.t) > allowed)
      share *= SHORTENING;
    return scaled(whole, share);
  }

  commit(): void {
    this.specimen.system.commit();
  }

  negativePivots(): undefined {
    return undefined;
  }

  private sizeAt(x: Float64Array, t: number): number {
    try {
      return norm(this.residual(x, t).values);
    } catch (error) {
      if (error instanceof StepFailure) return Infinity;
      throw error;
    }
  }

  private solveWhole(residual: Float64Array, slope: Float64Array, plane: State): State {
    const tried = this.stale ? undefined : this.iterate(residual, slope, plane, Math.ceil(this.cost));
    if (tried) return tried;
    this.specimen.equations.solver.update();
    const step = this.iterate(residual, slope, plane, MOST_PRODUCTS);
    if (step) return step;
    throw new StepFailure('the tangent is singular');
  }

  private iterate(
    residual: Float64Array,
    slope: Float64Array,
    plane: State,
    limit: number,
  ): State | undefined {
    const { matrix } = this.specimen.equations.assembler;
    const [response] = this.solve([slope]);
    const pivot = plane.t - dotProduct(plane.x, response);
    const steps: State[] = [];
    const apply = (side: Float64Array) => {
      const [correction] = this.solve([side]);
      const t = dotProduct(plane.x, correction) / pivot;
      const x = added(correction, t, response);
      steps.push({ x, t });
      return added(matrix.times(x), -t, slope);
    };
    const solution = krylovCycle(apply, residual, FORCING, limit);
    this.stale = steps.length > 2 + this.cost / 3;
    if (!(solution.residual <= 5 * FORCING)) return undefined;
    const none = { x: new Float64Array(residual.length), t: 0 };
    return steps.reduce((sum, step, k) => along(sum, solution.weights[k], step), none);
  }
}
