import type { Path } from '../errors.ts';
import { added, type NonlinearSystem, type Residual } from '../stepping/newton.ts';
import { sumForces, type Forces, type Term } from './assembly.ts';
import type { Equations } from './equations.ts';

export interface SystemSettings {
  /** Prescribed values at t. */
  values(t: number): Float64Array;
  /** What acts at t. It may also set the state that the elements read. */
  terms(t: number): Term[];
  /** Added to the residual of the unknowns. */
  offset?(t: number): Float64Array | undefined;
  /** For a linear system: a number that changes whenever the matrix does. */
  matrixKey?(t: number): number;
  /** If given, the first matrix must hold the body, and faults are reported at this field. */
  held?: Path;
}

/** Finite elements as the equations that Newton's method solves. */
export class ElementSystem implements NonlinearSystem {
  /** All degrees of freedom, and the forces on them, at the last commit. */
  u: Float64Array = new Float64Array();
  forces: Forces = { balance: new Float64Array(), scale: 0 };
  factorisations = 0;
  private readonly equations: Equations;
  private readonly settings: SystemSettings;
  private trial?: { u: Float64Array; forces: Forces; terms: Term[] };
  private factorised?: number;

  constructor(equations: Equations, settings: SystemSettings) {
    this.equations = equations;
    this.settings = settings;
  }

  /** Those of the last `residual`. */
  get trialForces(): Forces {
    return this.trial!.forces;
  }

  residual(x: Float64Array, t: number): Residual {
    const u = this.equations.reduction.expand(x, this.settings.values(t));
    const terms = this.settings.terms(t);
    this.trial = { u, terms, forces: sumForces(terms, u) };
    return this.reduced(this.trial.forces, t);
  }

  linearise(x: Float64Array, t: number, from?: number): Residual {
    const { equations, settings } = this;
    const key = settings.matrixKey?.(t);
    if (key !== undefined && key === this.factorised) return this.residual(x, t);
    const target = equations.reduction.expand(x, settings.values(t));
    const u =
      from === undefined || key !== undefined ? target : equations.reduction.expand(x, settings.values(from));
    const forces = equations.assembler.assemble(
      settings.terms(t),
      u,
      true,
      u === target ? undefined : added(target, -1, u),
    );
    if (this.factorisations++ === 0 && settings.held) equations.prepareHeld(settings.held);
    else equations.solver.update();
    this.factorised = key;
    return this.reduced(forces, t);
  }

  solve(sides: Float64Array[]): Float64Array[] {
    const { held } = this.settings;
    return held && this.factorisations === 1
      ? this.equations.solveReliably(sides, held)
      : this.equations.solver.solve(sides);
  }

  commit(): void {
    ({ u: this.u, forces: this.forces } = this.trial!);
    for (const { group } of this.trial!.terms) group.commit?.();
  }

  negativePivots(): number | undefined {
    return this.equations.solver.direct?.negativePivots;
  }

  private reduced({ balance, scale }: Forces, t: number): Residual {
    const values = this.equations.reduction.reduce(balance);
    const offset = this.settings.offset?.(t);
    return { values: offset ? added(values, 1, offset) : values, scale };
  }
}
