import type { Result } from '../../results.ts';
import { valueOf } from '../../verification.ts';

export const method = 'magnetic-permeability-homogenization';
export const PAPER = 'Soyarslan et al. (2022)';
export const INDEPENDENT = 'independent calculation';

/** The permeabilities of the matrix and of the inclusions. */
const CONTRASTS = { A: [1, 250], B: [250, 1] };
export type Contrast = keyof typeof CONTRASTS;

export function cellModel(contrast: Contrast, geometry: object, inclusion: string, analysis: object = {}) {
  const [outer, inner] = CONTRASTS[contrast].map((permeability) => ({ permeability }));
  return {
    weft: 1,
    units: 'SI',
    materials: { outer, inner },
    geometry: { type: 'microstructure', ...geometry },
    regions: { matrix: 'outer', [inclusion]: 'inner' },
    analysis: { type: 'magnetic', ...analysis },
  };
}

/** Along x, by the scalar and by the vector potential. */
export function bothOf(result: Result): number[] {
  return ['permeability', 'permeabilityVector'].map((key) => valueOf(result, key)[0][0]);
}
