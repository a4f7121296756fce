// Bond stress over slip when the cover splits, after Akkermann: Eqs. 38 to 45 of Rabczuk and Eibl.
import { fromSI, type UnitSystem } from '../../model/units.ts';

const RESIDUAL_SHARE = 0.2;
/** Above so many tensile strengths the steel pulls out before the cover splits. */
export const PULL_OUT = 5;
/** In diameters. Below it the curve would rise more steeply than its initial slope. */
export const LEAST_COVER = 0.6;

export interface BondInput {
  diameter: number;
  cover: number;
  /** Of the concrete. */
  E: number;
  nu: number;
  tensileStrength: number;
  strength: number;
  /** The stress at which the curve is cut off. */
  limit: number;
}

export function bondLaw(input: BondInput, units: UnitSystem) {
  const { diameter: D, cover, E, nu, tensileStrength: fct, limit } = input;
  const xi = cover / D;
  const splittingStress = 2 * xi ** 0.88 * fct;
  const peakStrain = (4.2 * xi ** 1.08 * fct) / E;
  // Under a very thick cover Eq. 42 falls short of the peak, and the stress drops there at once.
  const residualStrain = Math.max(peakStrain, ((2 * xi + fromSI(0.27, 'length', units) / D) * fct) / E);
  const outer = (cover + D / 2) ** 2;
  const radialModulus = E / ((outer + D ** 2 / 4) / (outer - D ** 2 / 4) + nu);
  const k = (radialModulus * peakStrain) / splittingStress;
  const wedgeDegrees = (0.1 * input.strength) / fromSI(1e6, 'stress', units);
  const strainPerSlip = (2 * Math.tan((wedgeDegrees * Math.PI) / 180)) / D;

  function shareAt(strain: number): number {
    const eta = strain / peakStrain;
    if (eta <= 1) return (k * eta - eta * eta) / (1 + (k - 2) * eta);
    if (strain >= residualStrain) return RESIDUAL_SHARE;
    return 1 - ((1 - RESIDUAL_SHARE) * (strain - peakStrain)) / (residualStrain - peakStrain);
  }

  return {
    coverRatio: xi,
    splittingStress,
    peakStress: Math.min(limit, splittingStress),
    residualStress: Math.min(limit, RESIDUAL_SHARE * splittingStress),
    peakStrain,
    residualStrain,
    peakSlip: peakStrain / strainPerSlip,
    residualSlip: residualStrain / strainPerSlip,
    radialModulus,
    k,
    slope: radialModulus * strainPerSlip,
    /** On first loading, for a positive slip. */
    stress: (slip: number) => Math.min(limit, splittingStress * shareAt(slip * strainPerSlip)),
  };
}

export type BondLaw = ReturnType<typeof bondLaw>;
