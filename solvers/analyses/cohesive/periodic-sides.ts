// The opposite sides of a cell, matched face by face: where a crack crosses a side, position alone cannot tell
// which copy of a node is the image of which.
import { InputError } from '../../errors.ts';
import type { Body } from '../../fem/body.ts';
import { boxOf, periodicTies } from '../../homogenization/periodic.ts';
import type { FacePair } from '../../interfaces/locate.ts';
import type { SplitBody } from '../../interfaces/split.ts';
import { cellOfFace, describeCell, describeNode, faceOf } from '../../mesh/mesh.ts';

const NODE_TOLERANCE = 1e-6;

const keyOf = (nodes: number[]) => String(nodes.toSorted((a, b) => a - b));

export class PeriodicSides {
  /** A face of a high side, its twin on the low one, and the images of its nodes. */
  readonly pairs: (FacePair & { lows: number[] })[];
  private readonly body: Body;

  constructor(body: Body) {
    const { mesh } = body;
    const box = boxOf(body, NODE_TOLERANCE);
    const { ties, unmatched } = periodicTies(mesh, box);
    const refuse = (place: string) =>
      new InputError(`needs opposite sides that match, but ${place} has no partner.`, ['geometry']);
    if (unmatched.length > 0) throw refuse(describeNode(mesh, unmatched[0]));
    this.body = body;
    this.pairs = box.sides.flatMap(([low, high], axis) => {
      const along = (node: number) => mesh.coordinates[3 * node + axis];
      const across = ties.filter(
        ({ node, masters }) => along(node) - along(masters[0][0]) > 4 * box.tolerance,
      );
      const imageOf = new Map(across.map(({ node, masters }) => [node, masters[0][0]]));
      const twins = new Map([...low.faces].map((face) => [keyOf(faceOf(mesh, face).nodes), face]));
      return [...high.faces].map((face) => {
        const lows = faceOf(mesh, face).nodes.map((node) => imageOf.get(node)!);
        const twin = twins.get(keyOf(lows));
        if (twin === undefined) throw refuse(`a face of ${describeCell(mesh, cellOfFace(face))}`);
        return { face, twin, lows };
      });
    });
  }

  images(split: SplitBody): [high: number, low: number][] {
    const all = this.pairs.flatMap(({ face, twin, lows }) =>
      faceOf(this.body.mesh, face).nodes.map((node, a): [number, number] => [
        split.nodeAt(face, node),
        split.nodeAt(twin, lows[a]),
      ]),
    );
    return [...new Map(all.map((pair) => [String(pair), pair])).values()];
  }
}
