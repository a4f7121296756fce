// The unknowns of an aggregate: one set for each boundary, which the grains on its two sides share.
import type { CondensedGrain } from './condense.ts';

/** The outer faces are tied to those a period away, held at given values, or free of force. */
export type OuterFaces = 'periodic' | 'held' | 'free';

export interface Patch {
  /** Its rows of the unknowns. */
  rows: number[];
  /** The grains that it is a face of, and its first node in each. */
  sides: { grain: number; firstNode: number }[];
}

export interface Unknowns {
  count: number;
  patches: Patch[];
  /** Per grain: the row of each of its own values, or -1 if that is held. */
  rowsOf: Int32Array[];
}

export function numberUnknowns(grains: CondensedGrain[], outerFaces: OuterFaces): Unknowns {
  const patches: Patch[] = [];
  const shared = new Map<number, Patch>();
  let count = 0;
  const rowsOf = grains.map(({ surface, components }, grain) => {
    const rows = new Int32Array(components * surface.positions.length).fill(-1);
    for (const { boundary, outer, firstNode, nodeCount } of surface.faces) {
      if (outer && outerFaces === 'held') continue;
      let patch = shared.get(boundary);
      if (!patch) {
        patch = { rows: Array.from({ length: components * nodeCount }, () => count++), sides: [] };
        patches.push(patch);
        if (!outer || outerFaces === 'periodic') shared.set(boundary, patch);
      }
      patch.sides.push({ grain, firstNode });
      rows.set(patch.rows, components * firstNode);
    }
    return rows;
  });
  return { count, patches, rowsOf };
}
