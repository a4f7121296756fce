import { STATE, STATE_SIZE, type InterfacePoint, type TractionLaw } from './law.ts';

export interface BilinearConstants {
  strength: number;
  energy: number;
  shearStrength?: number;
  shearEnergy?: number;
  exponent: number;
  stiffness?: number;
}

/** Without a given stiffness, the traction peaks at no more than this share of the final jump. */
const PEAK_SHARE = 0.01;

/**
 * One damage variable d softens opening and slip alike, along a triangle in the length of the jump. With B the
 * share of slip in its square, the energy and the squared jump at the peak go from their values in opening to those
 * in shear as B to the power `exponent` (Benzeggagh and Kenane). Closed faces keep the first stiffness.
 */
export class BilinearLaw implements TractionLaw {
  readonly energy: number;
  readonly stiffness: number;
  readonly finalOpening: number;
  /** At this stiffness or less, one of the triangles has no falling side. */
  readonly leastStiffness: number;
  private readonly exponent: number;
  /** In opening, and what shear adds to it. */
  private readonly peakSquared: number;
  private readonly morePeakSquared: number;
  private readonly moreEnergy: number;

  constructor(constants: BilinearConstants) {
    const { strength, energy, shearStrength = strength, shearEnergy = energy } = constants;
    this.leastStiffness = Math.max(strength ** 2 / energy, shearStrength ** 2 / shearEnergy) / 2;
    this.stiffness = constants.stiffness ?? this.leastStiffness / PEAK_SHARE;
    this.energy = energy;
    this.finalOpening = (2 * energy) / strength;
    this.exponent = constants.exponent;
    this.peakSquared = (strength / this.stiffness) ** 2;
    this.morePeakSquared = (shearStrength / this.stiffness) ** 2 - this.peakSquared;
    this.moreEnergy = shearEnergy - energy;
  }

  update(point: InterfacePoint): void {
    const { stiffness: K } = this;
    const { old, state, offset, opening } = point;
    for (let i = offset; i < offset + STATE_SIZE; i++) state[i] = old[i];
    point.shearByOpening = point.shearBySlip = 0;
    if (old[offset + STATE.history] < 1) {
      const usage = this.usage(opening, point.slipSquared);
      state[offset + STATE.usage] = Math.max(usage, old[offset + STATE.usage]);
      if (usage > 1) this.soften(point);
    }
    const open = Math.max(0, opening);
    point.shear = K * (1 - state[offset + STATE.history]);
    point.normal = point.shear * open + K * (opening - open);
    point.normalByOpening = opening < 0 ? K : point.shear + point.shearByOpening * open;
    point.normalBySlip = point.shearBySlip * open;
  }

  private usage(opening: number, slipSquared: number): number {
    const square = Math.max(0, opening) ** 2 + slipSquared;
    const mix = (slipSquared / square) ** this.exponent;
    return square && Math.sqrt(square / (this.peakSquared + mix * this.morePeakSquared));
  }

  /** Raises the damage if the jump asks for that, and then sets the slopes of the secant stiffness. */
  private soften(point: InterfacePoint): void {
    const { stiffness: K, exponent } = this;
    const { old, state, offset, slipSquared } = point;
    const open = Math.max(0, point.opening);
    const square = open ** 2 + slipSquared;
    const jump = Math.sqrt(square);
    const B = slipSquared / square;
    const mix = B ** exponent;
    const energy = this.energy + mix * this.moreEnergy;
    const peak = Math.sqrt(this.peakSquared + mix * this.morePeakSquared);
    const final = (2 * energy) / (K * peak);
    const span = final - peak;
    const d = Math.min(1, (final * (jump - peak)) / (jump * span));
    const before = old[offset + STATE.history];
    // A converged point that is not moved counts as loading, so that a step starts along the falling side.
    if (d < before) return;
    const shareAt = (damage: number) => (damage * peak) / (final - damage * span);
    state[offset + STATE.history] = d;
    state[offset + STATE.spent] += energy * (shareAt(d) - shareAt(before));
    state[offset + STATE.damage] = d < 1 ? Math.max(shareAt(d), old[offset + STATE.damage]) : 1;
    if (d === 1) return;

    const peakByMix = this.morePeakSquared / (2 * peak);
    const finalByMix = final * (this.moreEnergy / energy - peakByMix / peak);
    const byMix =
      (final * (jump - final) * peakByMix - peak * (jump - peak) * finalByMix) / (jump * span ** 2);
    const byB = B > 0 ? (byMix * exponent * mix) / B : 0;
    const bySquare = (final * peak) / (2 * square * jump * span);
    point.shearByOpening = -2 * K * open * (bySquare - (byB * B) / square);
    point.shearBySlip = -K * (bySquare + (byB * (1 - B)) / square);
  }
}
