// The surfaces and curves of Schmidt-Hurtienne's damage-plasticity model, as Rabczuk and Eibl give them.
import { rootBetween } from '../../stepping/bracket.ts';
import type { ConcreteInput } from './materials.ts';

const DEFAULT_DELAY = 5e-5;
/** What is left where damage is complete, so that ratios of continuities stay defined. */
const LEAST_CONTINUITY = 1e-12;
/** Interpolating Weibull's curve in so many pieces is good to 1e-6, and several times as fast as the formula. */
const PIECES = 4096;

export class ConcreteLaw {
  readonly input: ConcreteInput;
  readonly delay: number;
  /** Under uniaxial stress, both positive. */
  readonly strength: number;
  readonly tensileStrength: number;
  /** The κ at which the stress is largest, before any stretch. */
  readonly peakStrain: number;
  /** The factors on strain by which the curves of damage are stretched to give these. */
  readonly compressiveStretch: number;
  readonly tensileStretch: number;
  private readonly surface: Float64Array;
  private readonly threshold: number;
  private readonly piecesPerStrain: number;
  private readonly continuities: Float64Array;

  constructor(input: ConcreteInput) {
    const { E, nu, damageThreshold: e0, damageStrain: ed, damageExponent: gd } = input;
    this.input = input;
    this.delay = input.damageDelay ?? DEFAULT_DELAY;
    this.surface = Float64Array.from(input.damageSurface);
    this.threshold = e0;
    const range = (-Math.log(LEAST_CONTINUITY)) ** (1 / gd);
    this.piecesPerStrain = PIECES / (range * ed);
    this.continuities = Float64Array.from({ length: PIECES + 1 }, (_, i) =>
      Math.exp(-(((i * range) / PIECES) ** gd)),
    );

    // κ (1 - D) is largest where its logarithm is level.
    const slope = (x: number) => 1 - gd * x ** (gd - 1) * (x + e0 / ed);
    const x = slope(0) > 0 ? rootBetween(slope, [0, 1], [slope(0), slope(1)], 1e-14) : 0;
    this.peakStrain = e0 + x * ed;
    const tension = E * this.peakStrain * Math.exp(-(x ** gd));
    const compression = tension / this.compressiveStrain(-1, nu, nu);
    this.tensileStrength = input.tensileStrength ?? tension;
    this.strength = input.strength ?? compression;
    this.tensileStretch = this.tensileStrength / tension;
    this.compressiveStretch = this.strength / compression;
  }

  /** 1 - D of Eq. 17. */
  continuity(kappa: number): number {
    const place = (kappa - this.threshold) * this.piecesPerStrain;
    if (place <= 0) return 1;
    if (!(place < PIECES)) return LEAST_CONTINUITY;
    const i = place | 0;
    return this.continuities[i] + (place - i) * (this.continuities[i + 1] - this.continuities[i]);
  }

  /** κ of Eq. 11, from the principal elastic strains. */
  compressiveStrain(a: number, b: number, c: number): number {
    const { surface } = this;
    const J2 = ((a - b) * (a - b) + (b - c) * (b - c) + (c - a) * (c - a)) / 6;
    const largest = a > b ? (a > c ? a : c) : b > c ? b : c;
    const half = (surface[1] * Math.sqrt(J2) + surface[2] * largest + surface[3] * (a + b + c)) / 2;
    return half + Math.sqrt(half * half + surface[0] * J2);
  }

  /** qp of Eq. 30. */
  plasticStrain(kappa: number): number {
    const { damageStrain, plasticShare, plasticGrowth, plasticDecay } = this.input;
    const excess = kappa - damageStrain * this.tensileStretch;
    if (excess <= 0) return 0;
    return plasticShare * excess * (1 - Math.exp(-excess / plasticGrowth)) * Math.exp(-kappa / plasticDecay);
  }
}
