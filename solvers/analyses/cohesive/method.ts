import type { Method } from '../../analysis.ts';
import type { CohesiveModel } from './schema.ts';

export function method({ analysis, interfaces, geometry }: CohesiveModel): Method {
  const uses = (type: string) => interfaces.some(({ law }) => law.type === type);
  const cell =
    geometry.type === 'sphereInCylinder'
      ? 'The cylinder stays a cylinder, and stands for a regular array of spheres that all fail at once.'
      : 'The cell is periodic and takes no mean shear strain. Once damage localises, the curve depends on its size.';
  return {
    summary: [
      'The mesh is opened along the interfaces, and elements of no thickness carry a traction that follows from the jump in displacement.',
      analysis.largeDeformation
        ? 'Their normal and area are those of the deformed middle surface, and the solids take finite strain.'
        : 'Deformations are small.',
      analysis.control === 'opening'
        ? 'The load is an unknown, and each step prescribes the sum of the openings, so the path is followed through snap-backs.'
        : `The load is an unknown, and each step prescribes the ${analysis.cell ? 'strain' : 'monitored displacement'}.`,
    ].join(' '),
    assumptions: [
      'Cracks form only on the given surfaces. Damage does not heal, and closed faces touch without friction.',
      'Loading is slow. Where the curve snaps back, a test would jump at a fixed displacement.',
      ...(uses('needleman') ? ["Needleman's polynomial law breaks by opening only, and never by slip."] : []),
      ...(uses('bilinear')
        ? ["The bilinear law mixes opening and slip by Benzeggagh and Kenane's rule."]
        : []),
      ...(analysis.cell ? [cell] : []),
    ],
    citations: [
      'J. Segurado and J. LLorca, A new three-dimensional interface finite element to simulate fracture in composites, Elsevier, 2004.',
    ],
  };
}
