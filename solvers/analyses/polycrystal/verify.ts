import { diagonal, relativeDifference, weightedSum } from '../../linalg/small.ts';
import { materialAxes } from '../../materials/orientation.ts';
import { rotate } from '../../materials/voigt.ts';
import type { Result } from '../../results.ts';
import { compareMatrix, compareNumber, valueOf, type VerificationCase } from '../../verification.ts';
import { kernelCase } from './verify-kernels.ts';
import { ALUMINA, COPPER, EULER, materialOf, method, modelOf, nearZero } from './verify-models.ts';
import { paperCases } from './verify-paper.ts';
import { reciprocityCases } from './verify-reciprocity.ts';

const TENSORS = ['stiffness', 'thermalStress', 'expansion', 'conductivity'];
const VOXELS = 'the voxel solver on the same grains';

/** The error of voxels falls as their size, so two grids give the limit. */
function extrapolated(coarse: Result, fine: Result, key: string) {
  return weightedSum([valueOf(fine, key), valueOf(coarse, key)], [2, -1]);
}

const identicalGrains: VerificationCase = {
  method,
  name: 'Identically oriented grains return the rotated crystal',
  async compare(run) {
    const material = materialOf(ALUMINA);
    const orientations = { type: 'identical', euler: EULER };
    const result = await run(
      modelOf(material, { count: 6, size: [1, 1.3, 0.8], sizeSpread: 0.4, orientations }),
    );
    const own = [material.stiffness, ALUMINA.gamma, diagonal(material.alpha), ALUMINA.kappa];
    return [
      ...TENSORS.map((key, i) =>
        compareMatrix(
          key,
          valueOf(result, key),
          rotate(own[i], materialAxes({ euler: EULER })),
          1e-4,
          'closed form',
        ),
      ),
      nearZero(
        'Mean stress under a gradient',
        valueOf<number>(result, 'gradientCoupling'),
        1e-3,
        'closed form',
      ),
    ];
  },
};

const twoRoutes: VerificationCase = {
  method,
  name: 'Boundary elements and voxels on 20 grains of alumina',
  async compare(run) {
    const solve = (route: string) =>
      run(modelOf(materialOf(ALUMINA), { count: 20 }, { route, meshDensity: 1 }));
    const [elements, voxels] = [await solve('boundaryElements'), await solve('voxels')];
    return TENSORS.map((key) =>
      compareMatrix(key, valueOf(elements, key), valueOf(voxels, key), 0.01, VOXELS),
    );
  },
};

const refinement: VerificationCase = {
  method,
  name: 'Copper under mesh refinement',
  slow: true,
  async compare(run) {
    const solve = (analysis: object) => run(modelOf(COPPER, { count: 8 }, analysis));
    const limit = extrapolated(
      await solve({ route: 'voxels', voxelDensity: 32 }),
      await solve({ route: 'voxels', voxelDensity: 64 }),
      'stiffness',
    );
    const [coarse, fine] = [await solve({ meshDensity: 2 }), await solve({ meshDensity: 8 })];
    const errorOf = (result: Result) => relativeDifference(valueOf(result, 'stiffness'), limit);
    const source = `${VOXELS}, extrapolated`;
    return [
      compareMatrix('Stiffness at the default density', valueOf(coarse, 'stiffness'), limit, 0.002, source),
      compareMatrix('Stiffness at four times that', valueOf(fine, 'stiffness'), limit, 0.0005, source),
      // Edges of grains are weakly singular, and the finer mesh must at least halve the error.
      nearZero('Ratio of the two errors', errorOf(fine) / errorOf(coarse), 0.5, 'theory'),
      compareNumber(
        'Estimated mesh error',
        valueOf<number>(coarse, 'meshError'),
        errorOf(coarse),
        0.7,
        source,
      ),
    ];
  },
};

const twoPhases: VerificationCase = {
  method,
  name: 'Laguerre grains of two phases with a fibre texture',
  slow: true,
  async compare(run) {
    const metal = { ...COPPER, alpha: 16.5e-6, conductivity: 400 };
    const geometry = {
      count: 12,
      sizeSpread: 0.4,
      phases: [{ material: 'crystal' }, { material: 'metal', fraction: 0.3 }],
      orientations: { type: 'fibre', crystalAxis: [1, 1, 1], spread: 20 },
    };
    const solve = (analysis: object) =>
      run({ ...modelOf({}, geometry, analysis), materials: { crystal: materialOf(ALUMINA), metal } });
    const elements = await solve({ meshDensity: 4, thermalBoundary: 'periodic' });
    const coarse = await solve({ route: 'voxels', voxelDensity: 20 });
    const fine = await solve({ route: 'voxels', voxelDensity: 41 });
    return TENSORS.map((key) =>
      compareMatrix(
        key,
        valueOf(elements, key),
        extrapolated(coarse, fine, key),
        0.01,
        `${VOXELS}, extrapolated`,
      ),
    );
  },
};

export const cases = [
  kernelCase,
  ...reciprocityCases,
  identicalGrains,
  twoRoutes,
  refinement,
  twoPhases,
  ...paperCases,
];
