// A traction law is a pure update: (jump, old state) -> (traction, its slopes, new state). It is the same in every
// direction of slip, so the traction is `normal` along the normal, plus `shear` times the slip.

/** The numbers of state at a point. All start at 0. */
export const STATE = {
  /** The law's own measure of damage, which is 1 or more once nothing is left. */
  history: 0,
  /** The energy dissipated per area. */
  spent: 1,
  /** The largest jump so far, over that at which the traction peaks. */
  usage: 2,
  /** The share of the fracture energy that is gone. */
  damage: 3,
} as const;
export const STATE_SIZE = 4;

/** The arguments and results of one update. */
export class InterfacePoint {
  opening = 0;
  slipSquared = 0;
  /** The normal traction, and its derivatives by the opening and by the squared slip. */
  normal = 0;
  normalByOpening = 0;
  normalBySlip = 0;
  /** The shear traction over the slip, and its derivatives. */
  shear = 0;
  shearByOpening = 0;
  shearBySlip = 0;
  /** The state at the last converged step and the one being tried, both from `offset`. */
  old: Float64Array = new Float64Array(STATE_SIZE);
  state: Float64Array = new Float64Array(STATE_SIZE);
  offset = 0;
}

export interface TractionLaw {
  /** In pure opening: the work of separation per area, the first slope, and the opening at which nothing is left. */
  readonly energy: number;
  readonly stiffness: number;
  readonly finalOpening: number;
  update(point: InterfacePoint): void;
}
