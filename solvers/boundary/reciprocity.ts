// Dual reciprocity. A temperature theta acts on a grain as the body force -gamma grad(theta). That force is fitted
// by functions whose displacements are known, and what is left for the boundary equations has no body force:
// t = G^-1 H (u - u~) + t~ - gamma n theta, where u~ and t~ belong to the particular solution.
import { blockOf, factorise, newBlock, product, type Block } from '../linalg/blocks.ts';
import { apply, dotProduct, inverse, norm, tabulate, zeros, type Matrix } from '../linalg/small.ts';
import { VOIGT_PAIRS, strainFromVoigt, voigtIndex } from '../materials/voigt.ts';
import { minus } from '../microstructure/laguerre.ts';
import type { Workspace } from '../parallel/workspace.ts';
import { placeOf } from './face-mesh.ts';
import type { GrainSurface } from './surfaces.ts';

/** Over the grain's size. Temperatures jump a little across edges, and nearer centres would turn that into slopes. */
const CENTRE_SPACING = 0.2;

/** In global axes. */
export interface ThermoelasticSolid {
  stiffness: Matrix;
  /** 3 x 3: the stiffness times the expansion. */
  gamma: Matrix;
}

/** Per node. The traction is the whole of t~ - gamma n theta. */
export interface ParticularSolution {
  displacements: number[][];
  tractions: number[][];
}

/** Of the temperature in a grain, from that on its surface. */
function meanGradient({ normals, areas, volume }: GrainSurface, theta: number[]): number[] {
  return [0, 1, 2].map(
    (k) => theta.reduce((sum, value, i) => sum + value * areas[i] * normals[i][k], 0) / volume,
  );
}

/** The coefficients of C_isjl r_s r_l: for each (i, j), those of the products r_s r_l in Voigt order. */
function acousticCoefficients(C: Matrix): Matrix {
  const coefficients = zeros(9, 6);
  for (let ij = 0; ij < 9; ij++)
    for (let s = 0; s < 3; s++)
      for (let l = 0; l < 3; l++)
        coefficients[ij][voigtIndex(s, l)] += C[voigtIndex(Math.floor(ij / 3), s)][voigtIndex(ij % 3, l)];
  return coefficients;
}

/** Fits 1 + r^2 + r^3 to the values at the centres, and gives the body force there. */
function bodyForces(workspace: Workspace, centres: number[][], values: Matrix, gamma: Matrix): Block {
  const count = centres.length;
  const fit = newBlock(workspace, count, count);
  const slopes = newBlock(workspace, 3 * count, count);
  const images = centres.map((centre) => apply(gamma, centre));
  for (let m = 0; m < count; m++) {
    for (let s = 0; s < count; s++) {
      const r = norm(minus(centres[m], centres[s]));
      fit.values[m * fit.columns + s] = 1 + r * r * (1 + r);
      for (let i = 0; i < 3; i++)
        slopes.values[(3 * m + i) * slopes.columns + s] = -(2 + 3 * r) * (images[m][i] - images[s][i]);
    }
  }
  const beta = blockOf(workspace, values);
  factorise(workspace, fit, count)(beta);
  return product(workspace, slopes, beta);
}

/** Replaces body forces at the centres by the amounts of the displacements r^2 + r^3 that balance them. */
function fitDisplacements(workspace: Workspace, centres: number[][], C: Matrix, forces: Block): void {
  const acoustic = acousticCoefficients(C);
  const size = 3 * centres.length;
  const F = newBlock(workspace, size, size);
  const curvature = new Float64Array(6);
  for (let m = 0; m < centres.length; m++) {
    for (let s = 0; s <= m; s++) {
      const offset = minus(centres[m], centres[s]);
      const r = norm(offset);
      for (let c = 0; c < 6; c++) {
        const [k, l] = VOIGT_PAIRS[c];
        curvature[c] = (r && (3 * offset[k] * offset[l]) / r) + (k === l ? 2 + 3 * r : 0);
      }
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          const force = -dotProduct(acoustic[3 * i + j], curvature);
          F.values[(3 * m + i) * F.columns + 3 * s + j] = F.values[(3 * s + j) * F.columns + 3 * m + i] =
            force;
        }
      }
    }
  }
  factorise(workspace, F, size)(forces);
}

/** Component i of the displacement at each place, where derivative 0 is the value and 1 to 3 are the slopes. */
function radialFields(workspace: Workspace, places: number[][], centres: number[][], alpha: Block) {
  const shapes = newBlock(workspace, 4 * places.length, centres.length);
  places.forEach((place, node) => {
    for (let s = 0; s < centres.length; s++) {
      const offset = minus(place, centres[s]);
      const r = norm(offset);
      shapes.values[4 * node * shapes.columns + s] = r * r * (1 + r);
      for (let l = 0; l < 3; l++)
        shapes.values[(4 * node + 1 + l) * shapes.columns + s] = (2 + 3 * r) * offset[l];
    }
  });
  // The three rows of a centre become one.
  const amounts = newBlock(workspace, centres.length, 3 * alpha.columns);
  amounts.values.set(alpha.values.subarray(0, centres.length * amounts.columns));
  const { values, columns } = product(workspace, shapes, amounts);
  return (node: number, load: number, i: number, derivative: number) =>
    values[(4 * node + derivative) * columns + i * alpha.columns + load];
}

/** Its strain is the expansion times the temperature g . x, so it has no stress. */
function freeDisplacement(expansion: Matrix, g: number[], x: number[]): number[] {
  const stretched = apply(expansion, x);
  return stretched.map((value, i) => value * dotProduct(g, x) - (g[i] * dotProduct(x, stretched)) / 2);
}

/**
 * For each of some temperatures, given at the nodes. Radial functions on the surface alone cannot fit a uniform
 * gradient inside, however fine the mesh. So they fit only what the `uniform` part of each leaves.
 */
export function particularSolutions(
  workspace: Workspace,
  surface: GrainSurface,
  { stiffness, gamma }: ThermoelasticSolid,
  temperatures: number[][],
  uniform = temperatures.map((theta) => meanGradient(surface, theta)),
): ParticularSolution[] {
  using _ = workspace.scope();
  // The radial functions add powers of a length, which must be near 1.
  const size = Math.cbrt(surface.volume);
  const places = surface.positions.map((position) => minus(position, surface.centroid).map((x) => x / size));
  const slopes = uniform.map((gradient) => gradient.map((value) => value * size));
  const rests = temperatures.map((theta, load) => {
    const rest = theta.map((value, node) => value - dotProduct(slopes[load], places[node]));
    const mean = dotProduct(rest, surface.areas) / surface.areas.reduce((sum, area) => sum + area);
    return rest.map((value) => value - mean);
  });
  const centres: number[][] = [];
  const values: Matrix = [];
  for (const own of [...places.keys()].sort((a, b) => surface.areas[b] - surface.areas[a])) {
    const { nodes, shares } = surface.collocation[own];
    const point = placeOf(surface.collocation[own], places);
    if (centres.some((centre) => norm(minus(centre, point)) < CENTRE_SPACING)) continue;
    centres.push(point);
    values.push(
      rests.map((rest) =>
        dotProduct(
          nodes.map((node) => rest[node]),
          shares,
        ),
      ),
    );
  }
  const alpha = bodyForces(workspace, centres, values, gamma);
  fitDisplacements(workspace, centres, stiffness, alpha);
  const radial = radialFields(workspace, places, centres, alpha);
  const expansion = strainFromVoigt(
    apply(
      inverse(stiffness),
      VOIGT_PAIRS.map(([i, j]) => gamma[i][j]),
    ),
  );

  return temperatures.map((theta, load) => {
    const displacements = places.map((place, node) =>
      freeDisplacement(expansion, slopes[load], place).map((u, i) => size * (u + radial(node, load, i, 0))),
    );
    const tractions = places.map((place, node) => {
      const slope = (i: number, l: number) => radial(node, load, i, 1 + l);
      const elastic = apply(
        stiffness,
        VOIGT_PAIRS.map(([i, l]) => slope(i, l) + (i === l ? 0 : slope(l, i))),
      );
      const rest = theta[node] - dotProduct(slopes[load], place);
      const stress = tabulate(3, 3, (i, j) => elastic[voigtIndex(i, j)] - gamma[i][j] * rest);
      return apply(stress, surface.normals[node]);
    });
    return { displacements, tractions };
  });
}
