import type { Method } from '../../analysis.ts';

export function method(): Method {
  return {
    summary:
      'The concrete is a set of element-free Galerkin particles in plane stress, with stabilised nodal integration ' +
      'and a damage-plasticity law. Tendons and bars are elastoplastic beam elements that slip in it by a bond law. ' +
      'The tendons are cooled to prestress the free beam, which is then set on its supports and pushed down slowly, ' +
      'in explicit time steps. Plane-section analysis gives a second value of the bending resistance.',
    assumptions: [
      'Each particle has the width of the section at its height. Stress does not vary across the width.',
      'Displacements are small. Tendons and bars are straight, and there are no stirrups.',
      'Bond follows the law of a splitting cover, cut off at a limit that stands in for pull-out.',
      'Creep, shrinkage and relaxation are left out, and strengths are mean values without partial factors.',
      'A crack is a band about two particles wide, so its spacing and any failure in shear depend on the particles.',
    ],
    citations: [
      'T. Rabczuk and J. Eibl, Numerical analysis of prestressed concrete beams using a coupled element free ' +
        'Galerkin/finite element approach, International Journal of Solids and Structures 41 (2004) 1061-1080.',
    ],
  };
}
