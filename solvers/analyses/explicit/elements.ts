// The elements of one part, in the workspace. Two share each slot: see ../../linalg/kernels/explicit/layout.ts.
import { InputError } from '../../errors.ts';
import { connectivityOf, type Part } from '../../fem/body.ts';
import * as at from '../../linalg/kernels/explicit/layout.ts';
import { BROKEN } from '../../materials/bonds.ts';
import { VOIGT_PAIRS } from '../../materials/voigt.ts';
import { describeCell, type Mesh } from '../../mesh/mesh.ts';
import type { Workspace } from '../../parallel/workspace.ts';
import { SAFETY } from '../../stepping/explicit.ts';
import { lawOfPart, type Law } from './law.ts';
import type { ExplicitInput } from './schema.ts';
import { CORNERS, ElementShape } from './shape.ts';
import { taskSums, type TaskSums } from './task-sums.ts';

const PLACES = VOIGT_PAIRS.map(([i, j]) => 3 * i + j);

/** Tasks are short enough to share out, and long enough that few of their nodes are also another's. */
const [LEAST_TASKS, MOST_PAIRS] = [16, 512];

/** What all parts share. */
export interface Nodes {
  mesh: Mesh;
  dimensions: number;
  /** In the workspace, like the threads' work areas. */
  u: Float64Array;
  work: Float64Array;
  /** Per node, with and without scaling. Each part adds its own. */
  masses: Float64Array;
  trueMasses: Float64Array;
}

function requireSupported(mesh: Mesh, { type, section, cells }: Part): void {
  if (!CORNERS[type.name]) {
    const known = 'hex8 and quad4, or else wedge6, tet4 and triangle3 (order: linear in a sketch)';
    throw new InputError(`${describeCell(mesh, cells[0])} is a ${type.name}. This analysis takes ${known}.`, [
      'geometry',
    ]);
  }
  if (!['solid', 'stress', 'strain'].includes(section.kind))
    throw new InputError(`"${section.kind}" is not available in this analysis. Give stress or strain.`, [
      'geometry',
      'plane',
    ]);
}

export class Elements {
  readonly part: Part;
  readonly law: Law;
  readonly count: number;
  readonly totals: Float64Array;
  /** The mass of each element's nodes without scaling, for the loads that act on it. */
  readonly trueMasses: Float64Array;
  readonly connectivity: Int32Array;
  readonly sums: TaskSums;
  private readonly workspace: Workspace;
  private readonly nodes: Nodes;
  private readonly corners: number[];
  private readonly shapes: Float64Array;
  private readonly states?: Float64Array;

  private readonly record: Int32Array;

  constructor(workspace: Workspace, nodes: Nodes, part: Part, settings: ExplicitInput) {
    requireSupported(nodes.mesh, part);
    const pairs = Math.ceil(part.cells.length / 2);
    const pairsPerTask = Math.min(MOST_PAIRS, Math.ceil(pairs / LEAST_TASKS));
    const { bonds, hardening, viscosity, stiffness } = (this.law = lawOfPart(part));
    this.workspace = workspace;
    this.nodes = nodes;
    this.part = part;
    this.count = part.cells.length;
    this.corners = CORNERS[part.type.name]!;
    this.connectivity = connectivityOf(nodes.mesh, part);
    this.trueMasses = new Float64Array(this.connectivity.length);
    this.shapes = workspace.float64(2 * pairs * at.SHAPE_SLOTS);
    this.states = (bonds ?? hardening) && workspace.float64(2 * pairs * at.STATE_SLOTS);
    const cornerNodes = this.lay(pairs, settings);
    this.sums = taskSums(workspace, cornerNodes, 2 * this.corners.length * pairsPerTask, nodes);
    this.totals = workspace.float64(at.TOTALS * Math.ceil(pairs / pairsPerTask));
    const numbers = (values: number[]) => {
      const array = workspace.float64(values.length);
      array.set(values);
      return array;
    };
    this.record = workspace.record({
      pairs,
      pairsPerTask,
      dimensions: nodes.dimensions,
      planeStress: part.section.kind === 'stress',
      nodes: workspace.copy(cornerNodes.map((node) => nodes.u.byteOffset + 8 * nodes.dimensions * node)),
      shapes: this.shapes,
      states: this.states ?? 0,
      sums: this.sums.ofCorners,
      firstSums: this.sums.firsts,
      totals: this.totals,
      law: numbers([bonds?.A ?? 0, bonds?.B ?? 0, BROKEN, viscosity, stiffness[5][5], ...stiffness.flat()]),
      bondCount: bonds?.bonds.length ?? 0,
      bonds: numbers(bonds?.bonds.flatMap(({ weight, dyad }) => [weight, ...dyad]) ?? []),
      knots: hardening?.strains.length ?? 0,
      curves: numbers(hardening ? [...hardening.strains, ...hardening.stresses.at(0)] : []),
    });
  }

  step(dt: number): void {
    this.workspace.run('explicitElements', this.totals.length / at.TOTALS, this.record, this.nodes.work, dt);
  }

  volume(element: number): number {
    return this.shapes[placeOf(element, at.SHAPE_SLOTS, at.VOLUME)];
  }

  state(element: number, slot: number): number {
    return this.states?.[placeOf(element, at.STATE_SLOTS, slot)] ?? 0;
  }

  /** Sets the true stress and Green's strain. */
  inspect(element: number, stress: Float64Array, strain: Float64Array): void {
    const { work } = this.nodes;
    const lane = element & 1;
    this.workspace.kernels.explicitInspect(this.record.byteOffset, element >> 1, work.byteOffset);
    let thinning = 0;
    for (let i = 0; i < 6; i++) thinning += this.law.thinning[i] * work[2 * (at.STRAIN + i) + lane];
    const thickness = Math.sqrt(Math.max(1 + 2 * thinning, 1e-6));
    for (let i = 0; i < 6; i++) {
      const metric = work[2 * (at.SPARE + PLACES[i]) + lane];
      stress[i] = work[2 * (at.P + PLACES[i]) + lane] / thickness;
      strain[i] = i < 3 ? (metric - 1) / 2 : metric;
    }
    if (this.part.section.kind === 'stress')
      strain[2] = ((thickness / (this.state(element, at.UNDO + 8) || 1)) ** 2 - 1) / 2;
  }

  /** Fills shapes, states and masses, and returns the node at each corner. */
  private lay(pairs: number, { hourglass, massScaling = {} }: ExplicitInput): Int32Array {
    const { corners, connectivity, shapes, states } = this;
    const { mesh, masses, trueMasses } = this.nodes;
    const shape = new ElementShape(this.part, this.law, hourglass);
    const size = shape.masses.length;
    const cornerNodes = new Int32Array(2 * pairs * corners.length);
    const { factor = 1, increment = 0 } = massScaling;
    for (let lane = 0; lane < 2 * pairs; lane++) {
      // A lane that is left over repeats the last element, without its volume and its mass.
      const element = Math.min(lane, this.count - 1);
      shape.load(mesh.coordinates, connectivity, element);
      this.trueMasses.set(shape.masses, element * size);
      shape.scaleMass(Math.max(factor, shape.values[at.FREQUENCY] * (increment / (2 * SAFETY)) ** 2));
      for (let a = 0; a < size && lane === element; a++) {
        masses[connectivity[element * size + a]] += shape.masses[a];
        trueMasses[connectivity[element * size + a]] += this.trueMasses[element * size + a];
      }
      if (lane > element) shape.values.fill(0, at.HOURGLASS, at.VOLUME + 1);
      for (let slot = 0; slot < at.SHAPE_SLOTS; slot++)
        shapes[placeOf(lane, at.SHAPE_SLOTS, slot)] = shape.values[slot];
      for (let corner = 0; corner < corners.length; corner++)
        cornerNodes[placeOf(lane, corners.length, corner)] = connectivity[element * size + corners[corner]];
      if (!states) continue;
      for (const slot of [at.HOURGLASS_SHARE, at.UNDO, at.UNDO + 4, at.UNDO + 8])
        states[placeOf(lane, at.STATE_SLOTS, slot)] = 1;
    }
    return cornerNodes;
  }
}

/** In an array with so many slots for each pair. */
function placeOf(element: number, slots: number, slot: number): number {
  return 2 * ((element >> 1) * slots + slot) + (element & 1);
}
