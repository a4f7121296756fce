import { STATE, type InterfacePoint, type TractionLaw } from './law.ts';

export interface NeedlemanConstants {
  strength: number;
  criticalOpening: number;
  shearRatio: number;
}

/**
 * Needleman's polynomial potential, made irreversible as by Segurado and LLorca: below the largest opening so far,
 * the normal traction is linear through the origin and the shear stiffness is frozen. Where slip has made that
 * traction compressive it stays as it is, so the law is continuous however small the largest opening.
 * Closed faces resist by the polynomial, whatever their damage.
 */
export class NeedlemanLaw implements TractionLaw {
  readonly energy: number;
  readonly stiffness: number;
  readonly finalOpening: number;
  private readonly shearRatio: number;

  constructor({ strength, criticalOpening, shearRatio }: NeedlemanConstants) {
    this.energy = (9 / 16) * strength * criticalOpening;
    this.stiffness = ((27 / 4) * strength) / criticalOpening;
    this.finalOpening = criticalOpening;
    this.shearRatio = shearRatio;
  }

  update(point: InterfacePoint): void {
    const { stiffness: K, finalOpening: dc, shearRatio: gamma } = this;
    const n = point.opening / dc;
    const reached = point.old[point.offset + STATE.history];
    const m = Math.min(1, Math.max(n, reached));
    const S = (gamma * point.slipSquared) / dc ** 2;
    const envelope = K * dc * (1 - m) * (m * (1 - m) - S);
    const envelopeBySlip = (-K * gamma * (1 - m)) / dc;
    point.shear = K * gamma * (1 - m) ** 2;
    point.shearByOpening = point.shearBySlip = 0;
    point.normal = envelope;
    point.normalBySlip = envelopeBySlip;
    point.normalByOpening = 0;
    if (n >= reached && n < 1) {
      point.normalByOpening = K * ((1 - n) * (1 - 3 * n) + S);
      point.shearByOpening = (-2 * K * gamma * (1 - n)) / dc;
    } else if (envelope > 0) {
      const share = Math.max(0, n) / m;
      point.normal *= share;
      point.normalBySlip *= share;
      if (n >= 0) point.normalByOpening = envelope / (m * dc);
    }
    if (n < 0) {
      point.normal += K * dc * n * (1 - n) ** 2;
      point.normalByOpening = K * (1 - n) * (1 - 3 * n);
    }
    this.record(point, m);
  }

  private record({ old, state, offset, slipSquared }: InterfacePoint, m: number): void {
    const before = old[offset + STATE.history];
    const damage = m ** 3 * (4 - 3 * m);
    const lostShear = this.stiffness * this.shearRatio * ((1 - before) ** 2 - (1 - m) ** 2);
    const released = this.energy * (damage - old[offset + STATE.damage]) + (lostShear * slipSquared) / 2;
    state[offset + STATE.history] = m;
    state[offset + STATE.spent] = old[offset + STATE.spent] + released;
    state[offset + STATE.usage] = m > before ? 3 * m : old[offset + STATE.usage];
    state[offset + STATE.damage] = damage;
  }
}
