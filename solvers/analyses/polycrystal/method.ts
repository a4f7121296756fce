import type { Method } from '../../analysis.ts';
import type { PolycrystalModel } from './schema.ts';

const ELEMENTS =
  'Only the surfaces of the grains are meshed, with linear semi-discontinuous boundary elements. The integral ' +
  "equations of each grain use its crystal's anisotropic fundamental solutions, and dual reciprocity moves the " +
  'thermal body force to the surface. Displacement and temperature are continuous between grains, and tractions ' +
  'and heat flows cancel. Six strains, three temperature gradients and a temperature change are solved together, ' +
  'and surface integrals give the mean stress and flux.';
const VOXELS =
  'The grains are cut into voxels, each a trilinear finite element, and the periodic cell is solved by conjugate ' +
  'gradients with FFT. These are not boundary elements.';

export function method({ geometry, analysis }: PolycrystalModel): Method {
  const { route, crossCheck, thermalBoundary = 'prescribed', samples } = analysis;
  const elements = route === 'boundaryElements';
  const other = crossCheck
    ? ` The first cell is solved again by ${elements ? 'voxels' : 'boundary elements'}.`
    : '';
  return {
    summary: (elements ? ELEMENTS : VOXELS) + other,
    assumptions: [
      `The grains are the cells of a periodic ${geometry.sizeSpread === undefined ? 'Voronoi' : 'Laguerre'} tessellation, with no pores between them.`,
      'Each grain is one linear elastic crystal. Its orientation has nothing to do with its shape or its neighbours.',
      'Grain boundaries neither slide nor crack, and have no thermal resistance. Conduction is steady.',
      ...(elements && thermalBoundary === 'prescribed'
        ? ['Temperatures are prescribed on the outer faces, which makes the conductivity an upper estimate.']
        : []),
      'Tractions and fluxes are singular along the edges of grains, so their peaks depend on the mesh.',
      ...(samples > 1
        ? [
            "Confidence intervals are Student's, and cover the scatter between cells but not the bias of a small cell.",
          ]
        : []),
    ],
    citations: [
      'I. Benedetti, An integral framework for computational thermo-elastic homogenization of polycrystalline materials, preprint submitted to Computer Methods in Applied Mechanics and Engineering.',
    ],
  };
}
