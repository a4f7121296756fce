// Each grain as one dense matrix, from the values at its surface nodes to the forces on them. For conduction the
// values are temperatures and the forces heat flows into the grain.
import { addProduct, blockOf, newBlock, product, type Block } from '../linalg/blocks.ts';
import { apply, determinant, dotProduct, identity, inverse, matrixFunction, norm } from '../linalg/small.ts';
import { tabulate, transpose, type Matrix } from '../linalg/small.ts';
import { voigtIndex } from '../materials/voigt.ts';
import { gaussLine } from '../mesh/quadrature.ts';
import { minus, triangleArea } from '../microstructure/laguerre.ts';
import type { Workspace } from '../parallel/workspace.ts';
import { ELEMENT_LENGTH, ENTRY_LENGTH, type KernelTable } from './kernel-table.ts';
import type { GrainSurface } from './surfaces.ts';

/** Over its radius: the distance from which a triangle is integrated whole. */
const FAR_ENOUGH = 2.5;
/** A kernel with more harmonics than this needs smaller triangles, in proportion. */
const SMOOTH_DEGREE = 32;
const GRAINS_PER_THREAD = 12;

/** Radon's rule of degree 5: two coordinates and a weight for each point. */
const TRIANGLE_RULE = [
  [1 / 3, 1 / 3, 9 / 40],
  ...[-1, 1].flatMap((sign) => {
    const [a, weight] = [(6 + sign * Math.sqrt(15)) / 21, (155 + sign * Math.sqrt(15)) / 1200];
    return [a, a, weight, a, 1 - 2 * a, weight, 1 - 2 * a, a, weight];
  }),
].flat();
const LINE = gaussLine(5);
const LINE_RULE = LINE.points.flatMap(([x], q) => [x, LINE.weights[q]]);

/** A grain's material, as a map to coordinates in which its fundamental solution is known. */
export interface Medium {
  map: Matrix;
  /** The true forces over those found there. */
  factor: number;
  table?: KernelTable;
}

/** The columns of `axes` are the crystal's. */
export function elasticMedium(table: KernelTable, axes: Matrix): Medium {
  return { map: transpose(axes), factor: table.unit, table };
}

/** Stretching makes conduction isotropic: the fundamental solution is 1 / (4 pi factor |map r|). */
export function conductingMedium(conductivity: Matrix): Medium {
  const factor = Math.cbrt(determinant(conductivity));
  return { map: matrixFunction(conductivity, (value) => Math.sqrt(factor / value)), factor };
}

export interface CondensedGrain {
  surface: GrainSurface;
  components: number;
  /** The size of its modulus. */
  factor: number;
  matrix: Block;
  /** Rows that are its rigid motions, or a uniform temperature. They give the resultants of forces. */
  modes: Block;
  /** Columns of evenly spread forces, each with one unit resultant. */
  reactions: Block;
  /** The relative error of the free term, which measures that of the integration: its mean over the surface. */
  integrationError: number;
}

/** Per component: its value in each rigid motion, at an offset from the centre of rotation. */
export function rigidModes([x, y, z]: number[], components: number): Matrix {
  if (components === 1) return [[1]];
  return [
    [1, 0, 0, 0, z, -y],
    [0, 1, 0, -z, 0, x],
    [0, 0, 1, y, -x, 0],
  ];
}

function balancing(workspace: Workspace, { positions, centroid, areas }: GrainSurface, components: number) {
  const motions = positions.flatMap((position) => rigidModes(minus(position, centroid), components));
  const spread = motions.map((row, i) => row.map((value) => value * areas[Math.floor(i / components)]));
  const count = motions[0].length;
  const modes = blockOf(workspace, transpose(motions));
  const reactions = newBlock(workspace, motions.length, count);
  using _ = workspace.scope();
  const forces = blockOf(workspace, spread);
  const { values, columns } = product(workspace, modes, forces);
  const inertia = tabulate(count, count, (i, j) => values[i * columns + j]);
  addProduct(workspace, reactions, forces, blockOf(workspace, inverse(inertia)));
  return { modes, reactions };
}

/** Takes out of nodal forces what is not in equilibrium. Collocation leaves a little. */
export function balance(workspace: Workspace, { modes, reactions }: CondensedGrain, forces: Block): void {
  using _ = workspace.scope();
  addProduct(workspace, forces, reactions, product(workspace, modes, forces), -1);
}

/** For elasticity, what turns the displacement gradient in the crystal's axes into the global traction. */
function normalData(normal: number[], { map, table }: Medium): number[] {
  const n = apply(transpose(inverse(map)), normal);
  if (!table) return n.map((value) => value / norm(n));
  const data = Array<number>(27).fill(0);
  for (let rs = 0; rs < 9; rs++) {
    const stress = table.stiffness[voigtIndex(Math.floor(rs / 3), rs % 3)];
    for (let j = 0; j < 3; j++) {
      const traction = n.reduce((sum, value, k) => sum + stress[voigtIndex(j, k)] * value, 0);
      for (let axis = 0; axis < 3; axis++) data[9 * axis + rs] += map[j][axis] * traction;
    }
  }
  return data;
}

function recordOf(workspace: Workspace, grain: CondensedGrain, medium: Medium, freeTermErrors: Float64Array) {
  const { surface, matrix, modes, reactions } = grain;
  const { map, factor, table } = medium;
  const positions = surface.positions.map((position) => apply(map, minus(position, surface.centroid)));
  const numbers = (values: number[]) => blockOf(workspace, [values]).values;
  const indices = (lists: number[][]) => workspace.copy(Int32Array.from(lists.flat()));
  const farEnough = FAR_ENOUGH * Math.max(1, (table?.degree ?? 0) / SMOOTH_DEGREE);
  const perNode = table ? 27 : 3;
  const data = workspace.float64(perNode * positions.length);
  for (const { firstNode, nodeCount } of surface.faces) {
    const own = normalData(surface.normals[firstNode], medium);
    for (let node = firstNode; node < firstNode + nodeCount; node++) data.set(own, perNode * node);
  }
  return workspace.record({
    nodes: positions.length,
    triangles: surface.triangles.length,
    size: matrix.rows,
    positions: numbers(positions.flat()),
    corners: indices(surface.triangles),
    areas: numbers(surface.triangles.map((nodes) => triangleArea(nodes.map((node) => positions[node])))),
    hostNodes: indices(surface.collocation.map(({ nodes }) => nodes)),
    hostShares: numbers(surface.collocation.flatMap(({ shares }) => shares)),
    normalData: data,
    axes: numbers((table ? transpose(map) : identity(3)).flat()),
    constants: numbers([factor, farEnough ** 2]),
    table: table?.values ?? 0,
    intervals: table?.intervals ?? 0,
    modeCount: modes.rows,
    modes: modes.values,
    reactions: reactions.values,
    matrix: matrix.values,
    freeTermErrors,
  });
}

/** The grains stay in the workspace. Each thread takes one at a time, the largest first. */
export function condense(
  workspace: Workspace,
  surfaces: GrainSurface[],
  media: Medium[],
  onProgress?: (fraction: number) => void,
): CondensedGrain[] {
  const components = media[0].table ? 3 : 1;
  const grains = surfaces.map((surface, g): CondensedGrain => {
    const size = components * surface.positions.length;
    const matrix = newBlock(workspace, size, size);
    const { factor } = media[g];
    return {
      surface,
      components,
      factor,
      matrix,
      ...balancing(workspace, surface, components),
      integrationError: 0,
    };
  });
  using _ = workspace.scope();
  const order = [...grains.keys()].sort((a, b) => grains[b].matrix.rows - grains[a].matrix.rows);
  const largest = grains[order[0]].matrix.rows;
  const scratches = Array.from({ length: workspace.threads }, () =>
    workspace.record({
      element: workspace.float64(ELEMENT_LENGTH),
      sums: workspace.float32(ENTRY_LENGTH * largest),
      H: workspace.float64(largest * largest),
      pivots: workspace.int32(largest),
    }),
  );
  const rules = [TRIANGLE_RULE, LINE_RULE].map((rule) => blockOf(workspace, [rule]).values);
  const batchSize = GRAINS_PER_THREAD * workspace.threads;
  for (let done = 0; done < order.length; done += batchSize) {
    using _batch = workspace.scope();
    onProgress?.(done / order.length);
    const batch = order.slice(done, done + batchSize);
    const errors = batch.map((g) => workspace.float64(surfaces[g].positions.length));
    const records = workspace.record(
      batch.map((g, k) => recordOf(workspace, grains[g], media[g], errors[k])),
    );
    workspace.run('boundaryCondense', batch.length, records, workspace.record(scratches), ...rules);
    batch.forEach((g, k) => {
      const { areas } = surfaces[g];
      grains[g].integrationError = dotProduct(areas, errors[k]) / areas.reduce((sum, area) => sum + area);
    });
  }
  return grains;
}
