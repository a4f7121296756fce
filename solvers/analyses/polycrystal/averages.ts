// The apparent tensors from surface integrals, and how far to trust them.
import { combined, meanGradients, meanStresses } from '../../boundary/loads.ts';
import {
  apply,
  dotProduct,
  identity,
  largestEntry,
  multiply,
  relativeDifference,
} from '../../linalg/small.ts';
import { transpose, weightedSum, type Matrix } from '../../linalg/small.ts';
import { VOIGT_PAIRS } from '../../materials/voigt.ts';
import { symmetricPart } from '../../mean-field/mandel.ts';
import { addCheck, type Result } from '../../results.ts';
import { thermalStressOf, type Aggregate } from './aggregate.ts';
import type { Solved } from './elements.ts';
import { SOLUTION_SECTION as section, noteUnconverged, type Apparent } from './route.ts';

export const CONVERGENCE = {
  label: 'Convergence of the interface systems',
  x: { label: 'Iteration', dimension: 'none' },
  y: { label: 'Relative residual', dimension: 'none', logarithmic: true },
} as const;

const MOST_MESH_ERROR = 0.01;
const MOST_INTEGRATION_ERROR = 0.005;

export const stressToVoigt = (stress: Matrix) => VOIGT_PAIRS.map(([i, j]) => stress[i][j]);

/** Rows are loads. The same tensor from the surface temperatures adds an estimate to `errors`. */
export function conductivityOf(solved: Solved, { grains, fractions }: Aggregate, errors: number[]): Matrix {
  const each = (mean: typeof meanStresses) =>
    solved.grains.map((grain, g) => mean(grain, solved.states[g]).slice(0, 3).flat());
  const conductivity = weightedSum(each(meanStresses), fractions);
  const fluxes = each(meanGradients).map((gradients, g) =>
    multiply(gradients, grains[g].material.conductivity!),
  );
  errors.push(relativeDifference(weightedSum(fluxes, fractions), conductivity));
  errors.push(relativeDifference(transpose(conductivity), conductivity));
  return symmetricPart(conductivity);
}

/** The loads are six strains, then a temperature change and three gradients if those were solved for. */
export function elasticMeans(
  result: Result,
  solved: Solved,
  aggregate: Aggregate,
  errors: number[],
): Apparent {
  const { grains, fractions, wanted, periods } = aggregate;
  const stresses = weightedSum(
    solved.grains.map((grain, g) => meanStresses(grain, solved.states[g]).map(stressToVoigt)),
    fractions,
  );
  const fromDisplacements = weightedSum(
    solved.grains.map((grain, g) =>
      meanGradients(grain, solved.states[g]).map((slope) => {
        const strain = VOIGT_PAIRS.map(([i, j]) => slope[i][j] + (i === j ? 0 : slope[j][i]));
        return apply(grains[g].material.stiffness!, strain);
      }),
    ),
    fractions,
  );
  const C = stresses.slice(0, 6);
  errors.push(relativeDifference(fromDisplacements.slice(0, 6), C), relativeDifference(transpose(C), C));
  if (!wanted.has('expansion')) return { stiffness: symmetricPart(C) };

  const own = grains.map(({ material }) => [thermalStressOf(material)]);
  const size = own.reduce((sum, stress, g) => sum + fractions[g] * largestEntry(stress), 0) || 1;
  const gap = weightedSum([[fromDisplacements[6]], [stresses[6]], ...own], [-1, 1, ...fractions]);
  errors.push(largestEntry(gap) / size);
  if (wanted.has('conductivity')) {
    result.quantities.push({
      key: 'gradientCoupling',
      label: 'Mean stress under a temperature gradient',
      section,
      dimension: 'none',
      value: largestEntry(stresses.slice(7, 10)) / (size * Math.max(...periods)),
      note: 'Its largest entry, over the thermal stress of the difference across the cell. It vanishes in a large cell.',
      detail: true,
    });
  }
  return { stiffness: symmetricPart(C), thermalStress: stresses[6].map((value) => -value) };
}

/**
 * Per unit gradient, grain and node. Periodic faces leave the level open, so given the `origin` it is set to where
 * the fluctuation has no mean.
 */
export function nodalTemperatures({ grains, states }: Solved, origin?: number[]): number[][][] {
  return identity(3).map((amounts, axis) => {
    const temperatures = grains.map((grain, g) =>
      combined(grain, states[g].values, amounts).map(([value]) => value),
    );
    if (!origin) return temperatures;
    const fluctuations = grains.flatMap(({ surface }, g) =>
      surface.positions.map((position, node) => temperatures[g][node] - position[axis] + origin[axis]),
    );
    const areas = grains.flatMap(({ surface }) => surface.areas);
    const level = dotProduct(fluctuations, areas) / areas.reduce((sum, area) => sum + area);
    return temperatures.map((own) => own.map((value) => value - level));
  });
}

export function describeElements(result: Result, systems: Solved[], errors: number[]): void {
  const add = (key: string, label: string, value: number, note?: string) =>
    result.quantities.push({ key, label, section, dimension: 'none', value, note });
  const meshError = Math.max(...errors);
  const elements = systems[0].grains.reduce((sum, { surface }) => sum + surface.triangles.length, 0);
  add('boundaryElements', 'Boundary elements', elements, 'Each side of a boundary counts.');
  add(
    'interfaceUnknowns',
    'Unknowns of the largest system',
    Math.max(...systems.map(({ unknowns }) => unknowns)),
  );
  add('meshError', 'Mesh error, estimated', meshError, 'Of the tensors, relative to their largest entries.');
  const agreement = 'The means from tractions and from displacements agree, and the tensors are symmetric';
  addCheck(result, section, agreement, meshError, MOST_MESH_ERROR);
  const freeTerm = Math.max(
    ...systems.flatMap(({ grains }) => grains.map((grain) => grain.integrationError)),
  );
  addCheck(
    result,
    section,
    'The integrals over each grain give the free term of a half',
    freeTerm,
    MOST_INTEGRATION_ERROR,
  );
  for (const { label, converged } of systems)
    if (!converged) noteUnconverged(result, `The system "${label}"`);
  const iterated = systems.filter(({ history }) => history[0] > 0);
  if (iterated.length === 0) return;
  result.curves.push({
    key: 'convergence',
    section,
    ...CONVERGENCE,
    convergence: true,
    series: iterated.map(({ label, history }) => ({ label, x: [...history.keys()], y: history })),
  });
}
