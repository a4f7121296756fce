import type { Method } from '../../analysis.ts';
import type { FibreModel } from './schema.ts';

const CITATION =
  'I. Steinbrecher, M. Mayr, M. J. Grill, J. Kremheller, C. Meier and A. Popp, A mortar-type finite element approach for embedding 1D beams into 3D solid volumes (2020).';

export function method({ analysis: { coupling, largeDeformation } }: FibreModel): Method {
  const tie = {
    mortar: `Their axes are tied to the solid by the mortar method, with ${['linear', 'quadratic', 'cubic'][(coupling.order ?? 1) - 1]} multipliers and a weighted penalty.`,
    gaussPoints: 'Their axes are tied to the solid by a penalty at each Gauss point.',
    surface: 'Their surfaces are tied to the solid by a penalty at rings of points.',
  }[coupling.method];
  return {
    summary: `Fibres are geometrically exact beams on cubic Hermite curves, in a solid mesh that ignores them. ${tie}`,
    assumptions: [
      'The bond is perfect: nothing slips or cracks. Only the twist of a fibre is not tied to the solid.',
      'Fibres are round, elastic and rigid in shear, and do not touch each other.',
      "The fibres' volume is not taken out of the solid.",
      largeDeformation
        ? 'Balance is taken on the deformed body. Strains must stay small, except in hyperelastic materials.'
        : 'Balance is taken on the undeformed body, so displacements and rotations must be small.',
    ],
    citations: [CITATION],
  };
}
