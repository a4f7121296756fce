// A material is a pure update: (strain, old state) -> (stress, tangent, new state).

/** The arguments and results of one update. Elements reuse one of these, so that nothing is allocated. */
export class MaterialPoint {
  /** Mechanical strain in Voigt order: the small strain, or Green's under large deformation. */
  readonly strain = new Float64Array(6);
  /** Conjugate to the strain. */
  readonly stress = new Float64Array(6);
  /** d stress / d strain, row by row. */
  readonly tangent: Float64Array;
  /** False when only the stress is wanted. A law whose tangent is costly may then leave it as it is. */
  needsTangent = true;
  temperature = 0;
  /** Since the unstrained state, for laws that depend on rate. NaN where the analysis has no clock. */
  time = NaN;
  /** The state at the last converged step and the one being tried, both from `offset`. */
  old: Float64Array = new Float64Array();
  state: Float64Array = new Float64Array();
  offset = 0;

  constructor(tangent: Float64Array = new Float64Array(36)) {
    this.tangent = tangent;
  }
}

export interface MaterialLaw {
  /** Numbers of state per point; all start at 0. The first, if any, is the equivalent plastic strain. */
  readonly stateSize: number;
  update(point: MaterialPoint): void;
  /** Of a nonlinear law without state: sets the strains `free`, which are 0, so that their stresses vanish. */
  findFreeStrains?(point: MaterialPoint, free: number[]): void;
}

/** The step cannot be completed from here, though a smaller one may be. */
export class StepFailure extends Error {
  override name = 'StepFailure';
}
