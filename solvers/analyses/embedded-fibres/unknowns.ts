// The degrees of freedom of the fibres, which follow those of the solid.
import type { Body } from '../../fem/body.ts';
import { Dofs } from '../../fem/dofs.ts';
import { rigidModes, type RigidMode } from '../../fem/rigid-modes.ts';
import { cross } from '../../linalg/small.ts';
import { AXES } from '../../materials/voigt.ts';
import { boundingBox, describePoint, nodesOfCells } from '../../mesh/mesh.ts';
import { ENDS } from './fibre-schema.ts';
import { hermite } from './hermite.ts';
import type { BeamElement, Fibre, Layout } from './layout.ts';
import { minus, plus, times, type Vector } from './vectors.ts';

/** A node's unknowns: its displacement, the change of its tangent, and its twist if it has one. */
export const [TANGENT, TWIST] = [3, 6];

/** Changes of tangents and angles are multiplied by this, so that all unknowns are lengths and all residuals forces. */
export function leverOf({ length, elements }: Fibre): number {
  return length / elements.length;
}

/** Nothing resists the spin of a straight fibre about its own axis, unless an end is clamped. */
export function spinsFreely({ straight, family }: Fibre): boolean {
  return straight && !ENDS.some((end) => family[end]?.fix?.includes('rotation'));
}

interface Block {
  fibre: Fibre;
  position: Vector;
  /** Under a small rigid motion, a `place` moves, a `tangent` turns, and an `angle` is taken about `vector`. */
  kind: 'place' | 'tangent' | 'angle';
  vector: Vector;
}

export class Unknowns {
  readonly solid: Dofs;
  /** The first unknown of each node, and the twist inside each element. */
  readonly ofNode: Int32Array;
  private readonly innerTwist: Int32Array;
  private readonly blocks: Block[] = [];
  private readonly firstBlock: number;
  private count: number;

  constructor(solid: Dofs, solidNodes: number, { fibres, nodes, elements }: Layout) {
    this.solid = solid;
    this.firstBlock = solidNodes;
    this.count = solid.count;
    this.ofNode = new Int32Array(nodes.length);
    this.innerTwist = new Int32Array(elements.length);
    for (const fibre of fibres) {
      for (const { index, position, tangent } of fibre.nodes) {
        const arm = times(leverOf(fibre), tangent);
        this.ofNode[index] = this.add({ fibre, position, kind: 'place', vector: position });
        this.add({ fibre, position, kind: 'tangent', vector: arm });
        if (fibre.twists) this.addAngle(fibre, position, spinsFreely(fibre) ? [0, 0, 0] : arm);
      }
      for (const element of fibre.twists ? fibre.elements : [])
        this.innerTwist[element.index] = this.addAngle(fibre, element.position(0.5), [0, 0, 0]);
    }
  }

  /** A further unknown, which a rigid turn changes by its product with `axis`. */
  addAngle(fibre: Fibre, position: Vector, axis: Vector): number {
    return this.add({ fibre, position, kind: 'angle', vector: axis });
  }

  /** The x components of what the four Hermite functions multiply. */
  centreline({ nodes }: BeamElement): number[] {
    const [first, second] = [this.ofNode[nodes[0].index], this.ofNode[nodes[1].index]];
    return [first, second, first + TANGENT, second + TANGENT];
  }

  /** The factors of `centreline` in the displacement at xi, or in its derivative by xi. */
  weights(element: BeamElement, xi: number, derivative = 0): number[] {
    const H = hermite(xi, derivative);
    const ratio = element.length / leverOf(element.fibre);
    return [H[0], H[1], ratio * H[2], ratio * H[3]];
  }

  /** Those of `centreline` with their three components, then any twists at the two nodes and inside. */
  ofElement(element: BeamElement): number[] {
    const firsts = this.centreline(element);
    const twists = element.fibre.twists
      ? [firsts[0] + TWIST, firsts[1] + TWIST, this.innerTwist[element.index]]
      : [];
    return [...firsts.flatMap((first) => [first, first + 1, first + 2]), ...twists];
  }

  displacement(element: BeamElement, xi: number, u: Float64Array): Vector {
    const weights = this.weights(element, xi);
    const firsts = this.centreline(element);
    return [0, 1, 2].map((k) => firsts.reduce((sum, first, a) => sum + weights[a] * u[first + k], 0));
  }

  /** Of the solid and all that has been added. */
  dofs(): Dofs {
    const masks = new Uint8Array(this.firstBlock + this.blocks.length);
    for (const node of this.solid.nodeOf) masks[node] = 7;
    this.blocks.forEach(({ kind }, i) => (masks[this.firstBlock + i] = kind === 'angle' ? 1 : 7));
    return new Dofs(AXES, masks);
  }

  readonly describeNode = (node: number): string => {
    const { fibre, position } = this.blocks[node - this.firstBlock];
    return `the fibre "${fibre.name}" at ${describePoint(position)}`;
  };

  /** The solid's three translations and three turns, with the fibres carried along. */
  rigidModes(body: Body, dofs: Dofs): RigidMode[] {
    const { low, lengths, size } = boundingBox(body.mesh, nodesOfCells(body.mesh, body.cells));
    const centre = plus(low, 0.5, lengths);
    const modes = rigidModes(body, dofs);
    this.blocks.forEach(({ kind, vector }, i) => {
      const first = dofs.at(this.firstBlock + i, 0);
      for (let axis = 0; axis < 3; axis++) {
        const turn = AXES.map((_, k) => (k === axis ? 1 / size : 0));
        if (kind === 'place') modes[axis].values[first + axis] = 1;
        if (kind === 'angle') modes[3 + axis].values[first] = vector[axis] / size;
        else
          modes[3 + axis].values.set(cross(turn, kind === 'place' ? minus(vector, centre) : vector), first);
      }
    });
    return modes;
  }

  private add(block: Block): number {
    const first = this.count;
    this.blocks.push(block);
    this.count += block.kind === 'angle' ? 1 : 3;
    return first;
  }
}
