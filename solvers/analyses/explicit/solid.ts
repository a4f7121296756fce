// All elements of a body: their forces at the nodes, their energies and their stable increment.
import type { Body } from '../../fem/body.ts';
import * as at from '../../linalg/kernels/explicit/layout.ts';
import { buildLists } from '../../linalg/sparse/graph.ts';
import { StepFailure } from '../../materials/law.ts';
import { describeCell } from '../../mesh/mesh.ts';
import type { Workspace } from '../../parallel/workspace.ts';
import { Elements, type Nodes } from './elements.ts';
import type { ExplicitInput } from './schema.ts';

export interface Element {
  group: Elements;
  element: number;
}

/** Every node has a degree of freedom for each dimension, in turn. */
export class Solid {
  readonly nodes: Nodes;
  readonly groups: Elements[];
  private readonly workspace: Workspace;
  private readonly forces: Float64Array;
  private readonly starts: Int32Array;
  private readonly addresses: Int32Array;

  constructor(workspace: Workspace, { mesh, dimensions, parts }: Body, settings: ExplicitInput) {
    const count = mesh.nodeIds.length;
    this.workspace = workspace;
    this.nodes = {
      mesh,
      dimensions,
      u: workspace.float64(dimensions * count),
      work: workspace.float64(2 * at.WORK_SLOTS * workspace.threads),
      masses: new Float64Array(count),
      trueMasses: new Float64Array(count),
    };
    this.groups = parts.map((part) => new Elements(workspace, this.nodes, part, settings));
    this.forces = workspace.float64(dimensions * count);
    const { start, items } = buildLists(count, (add) => {
      for (const { sums } of this.groups)
        sums.nodes.forEach((node, k) => add(node, sums.address + 8 * dimensions * k));
    });
    this.starts = workspace.copy(start);
    this.addresses = workspace.copy(items);
  }

  readonly internalForces = (dt: number): Float64Array => {
    const { mesh, dimensions } = this.nodes;
    const count = mesh.nodeIds.length;
    for (const group of this.groups) {
      group.step(dt);
      const inverted = Math.min(this.largest(at.INVERTED, [group]), group.count);
      if (inverted)
        throw new StepFailure(`${describeCell(mesh, group.part.cells[inverted - 1])} turns inside out`);
    }
    const tasks = Math.ceil(count / at.NODES_PER_TASK);
    this.workspace.run('explicitGather', tasks, count, dimensions, this.starts, this.addresses, this.forces);
    return this.forces;
  };

  readonly stableIncrement = (): number => 2 / Math.sqrt(this.largest(at.TOP_FREQUENCY));

  /** Of one of the kernels' totals. */
  sum(total: number): number {
    let sum = 0;
    for (const { totals } of this.groups)
      for (let k = total; k < totals.length; k += at.TOTALS) sum += totals[k];
    return sum;
  }

  largest(total: number, groups = this.groups): number {
    let largest = 0;
    for (const { totals } of groups)
      for (let k = total; k < totals.length; k += at.TOTALS) largest = Math.max(largest, totals[k]);
    return largest;
  }
}
