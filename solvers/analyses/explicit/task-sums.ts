// Each task adds its elements' forces into sums of its own, one for each of its nodes, so that threads share nothing.
import type { Workspace } from '../../parallel/workspace.ts';

export interface TaskSums {
  /** Of the first sum. The others follow it, each with a number for every dimension. */
  address: number;
  /** The node of each sum. */
  nodes: number[];
  /** The address of each corner's sum, and of each task's first. */
  ofCorners: Int32Array;
  firsts: Int32Array;
}

export function taskSums(
  workspace: Workspace,
  cornerNodes: Int32Array,
  cornersPerTask: number,
  { masses, dimensions }: { masses: Float64Array; dimensions: number },
): TaskSums {
  const latest = new Int32Array(masses.length).fill(-1);
  const nodes: number[] = [];
  const firsts: number[] = [];
  const places = cornerNodes.map((node, corner) => {
    if (corner % cornersPerTask === 0) firsts.push(nodes.length);
    if (latest[node] < firsts[firsts.length - 1]) latest[node] = nodes.push(node) - 1;
    return latest[node];
  });
  const address = workspace.float64(dimensions * nodes.length).byteOffset;
  const addressOf = (place: number) => address + 8 * dimensions * place;
  return {
    address,
    nodes,
    ofCorners: workspace.copy(places.map(addressOf)),
    firsts: workspace.copy(Int32Array.from([...firsts, nodes.length], addressOf)),
  };
}
