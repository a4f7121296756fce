import type { Method } from '../../analysis.ts';
import { resolveRegions } from '../../model/regions.ts';
import type { ExplicitModel } from './schema.ts';

const MARCH =
  'The motion is followed by central differences with lumped masses, at finite strain. Each element has one ' +
  'integration point and a stiffness against its hourglass modes. The increment follows a bound of the highest ' +
  'frequency, and the work of loads and supports is balanced against the energies throughout.';
const BONDS =
  ' A material with virtual internal bonds has the mean energy of bonds in all directions, whose force passes a ' +
  'peak and fades. Cracks are bands of elements whose bonds have faded, and need no path or criterion.';
const FLOW =
  ' Viscoplastic flow splits the deformation in two factors, and the bonds feel the elastic one alone.';

export function method({ materials, regions, analysis }: ExplicitModel): Method {
  const inputs = resolveRegions(regions, materials).flatMap(({ input }) => input ?? []);
  const bonded = inputs.some(({ bonds }) => bonds);
  const flowing = inputs.some(({ bonds }) => bonds?.flow);
  const when = (condition: unknown, ...texts: string[]) => (condition ? texts : []);
  return {
    summary: [MARCH, ...when(bonded, BONDS), ...when(flowing, FLOW)].join(''),
    assumptions: [
      'There is no contact, no heat, and no viscosity to smooth a shock.',
      ...when(
        inputs.some(({ bonds }) => !bonds),
        "Elasticity without bonds is Saint Venant and Kirchhoff's, for large rotation and small elastic strain.",
      ),
      ...when(
        bonded,
        'The bonds have no length of their own, so the energy of a crack is proportional to the element size.',
        'An element counts as cracked when its most stretched bond has taken 90 % of its energy of rupture.',
        'The bonds are elastic: a crack that closes heals.',
      ),
      ...when(flowing, 'The rate of plastic strain is the stress above the flow stress, over the viscosity.'),
      ...when(
        analysis.massScaling,
        'Masses are scaled, so waves and running cracks are slower than real ones.',
      ),
    ],
    citations: [
      ...when(
        bonded,
        'G. Thiagarajan, A. Misra, "Fracture simulation for anisotropic materials using a virtual internal bond model", Int. J. Solids Struct. 41 (2004) 2919-2938.',
      ),
      ...when(
        flowing,
        'G. Thiagarajan, Y. Y. Huang, K. J. Hsia, "Fracture simulation using an elasto-viscoplastic virtual internal bond model with finite elements", J. Appl. Mech. 71 (2004) 796.',
      ),
    ],
  };
}
