// The thermal body force, against fields that are known in closed form.
import { condense, elasticMedium } from '../../boundary/condense.ts';
import { kernelTable } from '../../boundary/kernel-table.ts';
import { addThermalForces, combined } from '../../boundary/loads.ts';
import { particularSolutions, type ParticularSolution } from '../../boundary/reciprocity.ts';
import { meshSurfaces } from '../../boundary/surfaces.ts';
import { blockOf, product } from '../../linalg/blocks.ts';
import {
  apply,
  diagonal,
  dotProduct,
  inverse,
  norm,
  scale,
  subtract,
  tabulate,
  zeros,
} from '../../linalg/small.ts';
import type { Matrix } from '../../linalg/small.ts';
import { materialAxes } from '../../materials/orientation.ts';
import { VOIGT_PAIRS, rotate, voigtIndex } from '../../materials/voigt.ts';
import { laguerreSites } from '../../microstructure/grains.ts';
import { laguerreCells, meanPoint, minus } from '../../microstructure/laguerre.ts';
import { Workspace } from '../../parallel/workspace.ts';
import { seededRandom } from '../../random.ts';
import type { MeshDomain, Result } from '../../results.ts';
import { valueOf, type Comparison, type RunModel, type VerificationCase } from '../../verification.ts';
import { SHRINKING } from './boundary-fields.ts';
import { acousticTensor } from './verify-kernels.ts';
import { ALUMINA, EULER, materialOf, method, modelOf, nearZero } from './verify-models.ts';

const source = 'closed form';
/** A unit gradient. */
const G = [0.6, -0.48, 0.64];
const AXES = materialAxes({ euler: EULER });
const MATERIAL = materialOf(ALUMINA);
const ALPHA = rotate(diagonal(MATERIAL.alpha), AXES);

/** Its strain is alpha (g . x). */
function freeDisplacement(x: number[]): number[] {
  return apply(ALPHA, x).map((a, k) => a * dotProduct(G, x) - (G[k] * dotProduct(x, apply(ALPHA, x))) / 2);
}

/** Of the changes of distance between all nodes, to which a rigid motion adds nothing. */
function displacementError({ datasets: [{ domain, frames }] }: Result): number {
  const { coordinates, nodeIds } = domain as MeshDomain;
  const { components } = frames[0].fields.find(({ key }) => key === 'displacement')!;
  const drawn = tabulate(nodeIds.length, 3, (node, k) => coordinates[3 * node + k]);
  const places = scale(
    drawn.map((x) => minus(x, meanPoint(drawn))),
    1 / SHRINKING,
  );
  const stretches = (u: Matrix) =>
    tabulate(u.length, u.length, (a, b) => dotProduct(minus(u[a], u[b]), minus(places[a], places[b])));
  const exact = stretches(places.map(freeDisplacement));
  const found = stretches(tabulate(nodeIds.length, 3, (node, k) => components[k][node]));
  return norm(subtract(found, exact).flat()) / norm(exact.flat());
}

async function freeCrystal(run: RunModel): Promise<Comparison[]> {
  const orientations = { type: 'identical', euler: EULER };
  const load = { temperatureGradient: G, surface: 'free' };
  const solve = (count: number) =>
    run(modelOf(MATERIAL, { count, orientations }, { load }), { fields: true });
  const [whole, cut] = [await solve(1), await solve(3)];
  const traction = Math.hypot(
    ...['normalTraction', 'shearTraction'].map((key) => valueOf<number[]>(cut, key)[2]),
  );
  const thermalStress = ALUMINA.gamma[0][0] * valueOf<number>(cut, 'grainSize');
  return [
    nearZero(
      'Traction on cuts through it, over the thermal stress across a piece',
      traction / thermalStress,
      1e-3,
      source,
    ),
    nearZero('Error of the displacement of an uncut cube', displacementError(whole), 1e-3, source),
  ];
}

/**
 * One grain is given a temperature and the displacement that goes with it, and its tractions are compared with the
 * true ones. With s = g . x, the temperature s^2 / 2 goes with the displacement a s^3 / 6, where (g C g) a = gamma g.
 */
async function radialFunctions(): Promise<Comparison[]> {
  using workspace = new Workspace(1);
  const periods = [2, 2, 2];
  const cells = laguerreCells(laguerreSites(8, periods, 0, seededRandom(1)), periods);
  const [surface] = meshSurfaces(cells, periods, 1 / 4);
  const [grain] = condense(
    workspace,
    [surface],
    [elasticMedium(kernelTable(workspace, MATERIAL.stiffness)!, AXES)],
  );
  const solid = { stiffness: rotate(MATERIAL.stiffness, AXES), gamma: rotate(ALUMINA.gamma, AXES) };
  const places = surface.positions.map((position) => minus(position, surface.centroid));

  /** Scaled so that their norm is that of the tractions over the surface. */
  function forcesOf(displacements: Matrix, solution: ParticularSolution): number[] {
    const forces = product(
      workspace,
      grain.matrix,
      blockOf(
        workspace,
        displacements.flat().map((u) => [u]),
      ),
    );
    addThermalForces(workspace, grain, new Map([[0, solution]]), forces);
    return combined(grain, forces, [1]).flatMap((force, node) =>
      force.map((f) => f / Math.sqrt(surface.areas[node])),
    );
  }
  function forcesFrom(stressPerDegree: Matrix, theta: number[]): number[] {
    const tractions = surface.normals.map((n, node) => apply(scale(stressPerDegree, theta[node]), n));
    return forcesOf(zeros(places.length, 3), { displacements: [], tractions });
  }
  function errorOf(
    theta: number[],
    displacements: Matrix,
    stressPerDegree: Matrix,
    reference: Matrix,
  ): number {
    // Without a uniform part, the radial functions do all the work.
    const [solution] = particularSolutions(workspace, surface, solid, [theta], [[0, 0, 0]]);
    const error = subtract([forcesOf(displacements, solution)], [forcesFrom(stressPerDegree, theta)]);
    return norm(error[0]) / norm(forcesFrom(reference, theta));
  }

  const s = places.map((x) => dotProduct(G, x));
  const a = apply(inverse(acousticTensor(solid.stiffness, G)), apply(solid.gamma, G));
  const elastic = apply(
    solid.stiffness,
    VOIGT_PAIRS.map(([i, j]) => a[i] * G[j] + (i === j ? 0 : a[j] * G[i])),
  );
  const stress = tabulate(3, 3, (i, j) => elastic[voigtIndex(i, j)] - solid.gamma[i][j]);
  const cubic = s.map((value) => a.map((own) => (own * value ** 3) / 6));
  const free = errorOf(s, places.map(freeDisplacement), zeros(3), solid.gamma);
  const quadratic = errorOf(
    s.map((value) => value ** 2 / 2),
    cubic,
    stress,
    stress,
  );
  return [
    nearZero('Tractions on a free crystal under a linear temperature, over gamma theta', free, 0.1, source),
    nearZero('Error of the tractions under a quadratic temperature', quadratic, 0.2, source),
  ];
}

export const reciprocityCases: VerificationCase[] = [
  { method, name: 'A free crystal under a linear temperature is free of stress', compare: freeCrystal },
  { method, name: 'Dual reciprocity by the radial functions alone', compare: radialFunctions },
];
