// The crystals of the paper's Table 1, and models of them. Stresses are in GPa here, and MPa in the models.
import { apply, diagonal, inverse, scale, type Matrix } from '../../linalg/small.ts';
import type { Comparison } from '../../verification.ts';

export const method = 'polycrystal-thermoelastic-bem';
export const INDEPENDENT = 'independent calculation';
export const EULER = [20, 50, 110];

export interface TabledCrystal {
  C: Matrix;
  /** In MPa/K. */
  gamma: Matrix;
  kappa: Matrix;
}

function stiffnessOf([C11, C33, C12, C13, C14, C44, C66 = (C11 - C12) / 2]: number[]): Matrix {
  return [
    [C11, C12, C13, C14, 0, 0],
    [C12, C11, C13, -C14, 0, 0],
    [C13, C13, C33, 0, 0, 0],
    [C14, -C14, 0, C44, 0, 0],
    [0, 0, 0, 0, C44, C14],
    [0, 0, 0, 0, C14, C66],
  ];
}

export const ALUMINA: TabledCrystal = {
  C: stiffnessOf([496.8, 498.1, 163.6, 110.9, -23.5, 147.4]),
  gamma: diagonal([4.22, 4.22, 3.67]),
  kappa: diagonal([33, 33, 25]),
};
export const CARBIDE: TabledCrystal = {
  C: stiffnessOf([502, 565, 95, 96, 0, 169]),
  gamma: diagonal([2.29, 2.29, 2.45]),
  kappa: diagonal([428.8, 428.8, 350.6]),
};
/** Far more anisotropic than those. */
export const COPPER = { stiffness: scale(stiffnessOf([168.3, 168.3, 121.2, 121.2, 0, 75.7, 75.7]), 1000) };

export function materialOf({ C, gamma, kappa }: TabledCrystal) {
  const stiffness = scale(C, 1000);
  const alpha = apply(inverse(stiffness), [gamma[0][0], gamma[1][1], gamma[2][2], 0, 0, 0]).slice(0, 3);
  return { stiffness, alpha, conductivity: kappa };
}

/** In a cell of 1 mm, without the cross-check. */
export function modelOf(crystal: object, geometry: object, analysis: object = {}): object {
  return {
    weft: 1,
    units: 'mm',
    materials: { crystal },
    geometry: { type: 'grains', size: 1, phases: [{ material: 'crystal' }], ...geometry },
    analysis: { type: 'polycrystal', crossCheck: false, ...analysis },
  };
}

export function nearZero(quantity: string, computed: number, tolerance: number, source: string): Comparison {
  return { quantity, computed, reference: 0, tolerance, source };
}
