// The damage-plasticity model in plane stress, at many points and one explicit step at a time. The stress is a
// secant: tensile damage softens each principal direction of elastic strain while it is in tension, and compressive
// damage scales the whole. Tensors in the plane are a mean, and the pair ((xx - yy) / 2, xy) that turns with 2θ.
import type { ConcreteLaw } from './concrete-law.ts';

// The state of a point.
/** xx, yy, xy and zz. */
const PLASTIC = 0;
const KAPPA_P = 4;
const Q_P = 5;
/** The elastic strain through the thickness. */
const THICKNESS = 6;
/** Five continuities as the strain sets them: 1 - Dc, that across the worst crack, and the tensor a·a. */
const STATIC = 7;
/** The same, lagging by the viscous delay. These give the stress. */
const DELAYED = 12;
const SIZE = 17;
const [COMPRESSIVE, CRACK, TENSOR] = [0, 1, 2];

/** Pure shear lies on the switch of Eq. 13. This margin makes it tension, whatever the rounding. */
const TIE = 1 - 1e-9;

/** A principal strain as the plastic surface counts it. */
function weighted(strain: number, crossEffect: number): number {
  return strain > 0 ? strain : crossEffect * strain;
}

export class ConcretePoints {
  /** xx, yy and xy of each point. The shear strain is the tensor's. */
  readonly strains: Float64Array;
  readonly stresses: Float64Array;
  /** The share of its stiffness that each point has kept, for the stabilisation. */
  readonly soundness: Float64Array;
  private readonly law: ConcreteLaw;
  private readonly state: Float64Array;

  constructor(law: ConcreteLaw, count: number) {
    this.law = law;
    this.strains = new Float64Array(3 * count);
    this.stresses = new Float64Array(3 * count);
    this.soundness = new Float64Array(count).fill(1);
    this.state = new Float64Array(SIZE * count);
    for (let at = 0; at < this.state.length; at += SIZE)
      for (const first of [STATIC, DELAYED]) this.state.fill(1, at + first, at + first + TENSOR + 1);
  }

  /** Takes all points to `strains`, for good. */
  advance(dt: number): void {
    this.flow();
    this.respond(this.law.delay > 0 ? 1 - Math.exp(-dt / this.law.delay) : 1);
  }

  compressiveDamage(point: number): number {
    return 1 - this.state[SIZE * point + DELAYED + COMPRESSIVE];
  }

  /** The largest tensile damage that tension has done. */
  crackDamage(point: number): number {
    return 1 - this.state[SIZE * point + DELAYED + CRACK];
  }

  /** The larger principal value, with what compression has done. */
  tensileDamage(point: number): number {
    const { state } = this;
    const at = SIZE * point + DELAYED + TENSOR;
    return Math.min(1, 1 - state[at] + Math.hypot(state[at + 1], state[at + 2]));
  }

  /** Eqs. 14 and 30, on the total strain. */
  private flow(): void {
    const { law, strains, state } = this;
    const cc = law.input.crossEffect;
    const onset = law.input.damageStrain * law.tensileStretch;
    for (let i = 0, at = 0; i < strains.length; i += 3, at += SIZE) {
      const mean = (strains[i] + strains[i + 1]) / 2;
      const half = (strains[i] - strains[i + 1]) / 2;
      const shear = strains[i + 2];
      const e3 = state[at + PLASTIC + 3] + state[at + THICKNESS];
      const radiusSquared = half * half + shear * shear;
      if (2 * (mean * mean + radiusSquared) + e3 * e3 <= onset * onset) continue;
      const radius = Math.sqrt(radiusSquared);
      const e1 = mean + radius;
      const e2 = mean - radius;
      const kappa = Math.sqrt(weighted(e1, cc) * e1 + weighted(e2, cc) * e2 + weighted(e3, cc) * e3);
      if (kappa <= state[at + KAPPA_P] || kappa <= onset) continue;
      state[at + KAPPA_P] = kappa;
      const growth = law.plasticStrain(kappa) - state[at + Q_P];
      if (growth > 0) this.flowBy(growth, i, at);
    }
  }

  /** Eq. 34. Along the elastic strain the flow takes energy; along the total strain it could make some. */
  private flowBy(growth: number, i: number, at: number): void {
    const { strains, state } = this;
    const cc = this.law.input.crossEffect;
    const xx = strains[i] - state[at + PLASTIC];
    const yy = strains[i + 1] - state[at + PLASTIC + 1];
    const shear = strains[i + 2] - state[at + PLASTIC + 2];
    const half = (xx - yy) / 2;
    const radius = Math.sqrt(half * half + shear * shear);
    const n1 = weighted((xx + yy) / 2 + radius, cc);
    const n2 = weighted((xx + yy) / 2 - radius, cc);
    const n3 = weighted(state[at + THICKNESS], cc);
    const size = Math.sqrt(n1 * n1 + n2 * n2 + n3 * n3);
    // One step's flow must not reverse the elastic strain.
    const multiplier = growth < size ? growth / size : 1;
    const turning = radius > 0 ? (multiplier * (n1 - n2)) / (2 * radius) : 0;
    state[at + Q_P] += growth;
    state[at + PLASTIC] += (multiplier * (n1 + n2)) / 2 + turning * half;
    state[at + PLASTIC + 1] += (multiplier * (n1 + n2)) / 2 - turning * half;
    state[at + PLASTIC + 2] += turning * shear;
    state[at + PLASTIC + 3] += multiplier * n3;
  }

  /** The stress from the damage so far, and then the new damage. `catchUp` is the share of the lag that is made up. */
  private respond(catchUp: number): void {
    const { law, strains, stresses, soundness, state } = this;
    const { E, nu, compressiveReduction, tensileReduction } = law.input;
    const perTensile = 1 / law.tensileStretch;
    const perCompressive = 1 / law.compressiveStretch;
    const compressiveUnderTension = perCompressive / compressiveReduction;
    const tensileUnderCompression = perTensile / tensileReduction;
    for (let point = 0, i = 0, at = 0; i < strains.length; point++, i += 3, at += SIZE) {
      const xx = strains[i] - state[at + PLASTIC];
      const yy = strains[i + 1] - state[at + PLASTIC + 1];
      const shear = strains[i + 2] - state[at + PLASTIC + 2];
      const half = (xx - yy) / 2;
      const radius = Math.sqrt(half * half + shear * shear);
      const cos = radius > 0 ? half / radius : 1;
      const sin = radius > 0 ? shear / radius : 0;
      const e1 = (xx + yy) / 2 + radius;
      const e2 = (xx + yy) / 2 - radius;

      // The compliance along a direction in tension is that of sound concrete over its continuity (Eq. 21).
      const now = at + STATIC;
      const late = at + DELAYED;
      const along = state[late + TENSOR + 1] * cos + state[late + TENSOR + 2] * sin;
      const k1 = e1 + nu * e2 > 0 ? state[late + TENSOR] + along : 1;
      const k2 = e2 + nu * k1 * e1 > 0 ? state[late + TENSOR] - along : 1;
      const plane = 1 / (1 - nu * nu * k1 * k2);
      const s1 = plane * k1 * (e1 + nu * k2 * e2);
      const s2 = plane * k2 * (e2 + nu * k1 * e1);
      const e3 = -nu * (s1 + s2);
      const modulus = (E / 2) * state[late + COMPRESSIVE];
      stresses[i] = modulus * (s1 + s2 + (s1 - s2) * cos);
      stresses[i + 1] = modulus * (s1 + s2 - (s1 - s2) * cos);
      stresses[i + 2] = modulus * (s1 - s2) * sin;
      state[at + THICKNESS] = e3;

      // Eqs. 12, 13, 18, 19 and 22 to 24.
      const kappaT = Math.sqrt((e1 > 0 ? e1 * e1 : 0) + (e2 > 0 ? e2 * e2 : 0) + (e3 > 0 ? e3 * e3 : 0));
      const tension = e1 > 0 && e1 >= -TIE * (e2 < e3 ? e2 : e3);
      // Under compression the opening of cracks is left out, or a hairline along a strut would crush it.
      const kappaC = tension
        ? compressiveUnderTension * law.compressiveStrain(e1, e2, e3)
        : perCompressive * law.compressiveStrain(s1 - nu * s2, s2 - nu * s1, e3);
      const compressive = law.continuity(kappaC);
      if (compressive < state[now + COMPRESSIVE]) state[now + COMPRESSIVE] = compressive;
      const kappa1 = kappaT * (tension ? perTensile : tensileUnderCompression);
      const first = law.continuity(kappa1);
      if (first < 1) {
        if (tension && first < state[now + CRACK]) state[now + CRACK] = first;
        const second = !tension ? first : e2 > 0 ? law.continuity((kappa1 * e2) / e1) : 1;

        // Eqs. 28 and 29: a·a becomes R a·a R, which stays symmetric and positive.
        const mean = state[now + TENSOR];
        const split = state[now + TENSOR + 1] * cos + state[now + TENSOR + 2] * sin;
        if (first < mean + split || second < mean - split) {
          const a1 = first < mean + split ? first : mean + split;
          const a2 = second < mean - split ? second : mean - split;
          const before = (mean + split) * (mean - split);
          const kept = before > 0 && a1 * a2 > 0 ? Math.sqrt((a1 * a2) / before) : 0;
          const across = kept * (state[now + TENSOR + 2] * cos - state[now + TENSOR + 1] * sin);
          state[now + TENSOR] = (a1 + a2) / 2;
          state[now + TENSOR + 1] = ((a1 - a2) / 2) * cos - across * sin;
          state[now + TENSOR + 2] = ((a1 - a2) / 2) * sin + across * cos;
        }
      }

      // Eqs. 35 to 37.
      for (let k = 0; k < DELAYED - STATIC; k++)
        state[late + k] += catchUp * (state[now + k] - state[late + k]);
      soundness[point] = state[late + COMPRESSIVE] * state[late + CRACK];
    }
  }
}
