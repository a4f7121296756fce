// The middle nodes, which lie on the true surface along interfaces. Where that tangles an element, its other edges
// bend to make room. Failing that, its nodes draw back towards their chords until the Jacobian is positive throughout.
import { identity } from '../../linalg/small.ts';
import { findBend, followsSide } from './gauge.ts';
import { curvedVolume, jacobianBound, straightJacobian } from './jacobian.ts';
import { SIDE } from './surface.ts';
import { EDGE_FROM, EDGE_TO, type Tetrahedra } from './tetrahedra.ts';

/** Curving leaves at least this share of the straight element's Jacobian. */
const LEAST_JACOBIAN = 0.02;
/** A middle node returns to its chord in this many steps. */
const RETREATS = 8;

/** Other edges bend while the share is below this, in steps of these shares of their length. */
const COMFORTABLE = 0.2;
const BENDING_STEPS = [0.04, 0.01, 0.002];
const BENDING_ROUNDS = 20;

const INSIDE = 1;
const OUTSIDE = 2;

function numberEdges(mesh: Tetrahedra): { edgeOf: Int32Array; count: number } {
  const edgeOf = new Int32Array(6 * mesh.count);
  const seenFrom = new Int32Array(mesh.vertexCount).fill(-1);
  const edgeTo = new Int32Array(mesh.vertexCount);
  let count = 0;
  for (let v = 0; v < mesh.vertexCount; v++) {
    for (let slot = mesh.firstSlot[v]; slot >= 0; slot = mesh.nextSlot[slot]) {
      const t = slot >> 2;
      for (let e = 0; e < 6; e++) {
        const a = mesh.corners[4 * t + EDGE_FROM[e]];
        const b = mesh.corners[4 * t + EDGE_TO[e]];
        if (Math.min(a, b) !== v) continue;
        const other = Math.max(a, b);
        if (seenFrom[other] !== v) edgeTo[other] = count++;
        seenFrom[other] = v;
        edgeOf[6 * t + e] = edgeTo[other];
      }
    }
  }
  return { edgeOf, count };
}

export class Middles {
  /** Six edges per tetrahedron. */
  readonly edgeOf: Int32Array;
  readonly count: number;
  /** How many edges lie in curved interfaces, and how many of their middle nodes miss the surface. */
  readonly onInterfaces: number;
  readonly missed: number;
  /** After `load`: the offsets of the six middle nodes from their chords. */
  readonly bends = new Float64Array(18);
  private readonly mesh: Tetrahedra;
  private readonly offsets: Float64Array;
  /** Per edge, how many steps its middle node is from the chord. */
  private readonly steps: Uint8Array;

  constructor(mesh: Tetrahedra, tetrahedra: Int32Array) {
    this.mesh = mesh;
    ({ edgeOf: this.edgeOf, count: this.count } = numberEdges(mesh));
    this.offsets = new Float64Array(3 * this.count);
    this.steps = new Uint8Array(this.count).fill(RETREATS);
    const sides = new Uint8Array(this.count);
    const bent = new Set(tetrahedra.filter((t) => this.bendEdges(t, sides)));
    let cramped = [...bent];
    for (let round = 0; round < BENDING_ROUNDS; round++) {
      cramped = cramped.filter((t) => this.margin(t) < COMFORTABLE);
      cramped = [...new Set(cramped.flatMap((t) => this.makeRoom(t, sides)))];
      for (const t of cramped) bent.add(t);
    }
    while ([...bent].filter((t) => this.retreat(t)).length > 0);
    const curved = this.steps.filter((_, edge) => sides[edge] === (INSIDE | OUTSIDE));
    this.onInterfaces = curved.length;
    this.missed = curved.filter((steps) => steps < RETREATS).length;
  }

  /** An edge is bent once tetrahedra on both sides of its surface have been seen. True if one may be. */
  private bendEdges(t: number, sides: Uint8Array): boolean {
    const { mesh } = this;
    mesh.load(t);
    const region = mesh.region();
    let follows = false;
    for (let e = 0; e < 6; e++) {
      if (!followsSide(mesh, e)) continue;
      follows = true;
      const edge = this.edgeOf[6 * t + e];
      const side = mesh.owner[EDGE_FROM[e]] === region ? INSIDE : OUTSIDE;
      if (sides[edge] & side) continue;
      sides[edge] |= side;
      if (sides[edge] !== side && !findBend(mesh, e, this.offsets, 3 * edge)) this.steps[edge] = 0;
    }
    return follows;
  }

  /** The least Jacobian, as a share of the straight element's. */
  private margin(t: number): number {
    const { xyz } = this.mesh;
    return this.load(t) ? jacobianBound(xyz, this.bends) / straightJacobian(xyz) : 1;
  }

  /** Bends the edges of an element that lie in no interface. Returns the elements that changed. */
  private makeRoom(t: number, sides: Uint8Array): number[] {
    const { mesh, offsets } = this;
    return EDGE_FROM.flatMap((i, e) => {
      const edge = this.edgeOf[6 * t + e];
      const [a, b] = [i, EDGE_TO[e]].map((corner) => mesh.corners[4 * t + corner]);
      mesh.loadEdge(a, b);
      const flat = mesh.owner[0] === mesh.owner[1] && mesh.patches[a] & mesh.patches[b] & ~SIDE;
      if (flat || sides[edge] === (INSIDE | OUTSIDE)) return [];
      const length = Math.sqrt(mesh.squaredLength(0, 1));
      const shell = mesh.around(a, b);
      const start = Array.from(offsets.subarray(3 * edge, 3 * edge + 3));
      const strainAfter = (step: number, direction: number[]) => {
        direction.forEach((x, k) => (offsets[3 * edge + k] = start[k] + step * length * x));
        return shell.reduce(
          (sum, other) => sum + Math.max(0, 1.5 * COMFORTABLE - this.margin(other)) ** 4,
          0,
        );
      };
      const before = strainAfter(0, start);
      const held = mesh.held(a) & mesh.held(b);
      const descent = identity(3).map((unit, k) => (held & (1 << k) ? 0 : before - strainAfter(1e-5, unit)));
      const steepness = Math.hypot(...descent);
      if (
        steepness > 0 &&
        BENDING_STEPS.some((step) => strainAfter(step / steepness, descent) < 0.98 * before)
      )
        return shell;
      offsets.set(start, 3 * edge);
      return [];
    });
  }

  /** Straightens a tangled element by one step. False if it needs none. */
  private retreat(t: number): boolean {
    if (this.margin(t) >= LEAST_JACOBIAN) return false;
    for (const edge of this.edgeOf.subarray(6 * t, 6 * t + 6)) if (this.steps[edge] > 0) this.steps[edge]--;
    return true;
  }

  /** Loads a tetrahedron with its bends. False if it is straight. */
  load(t: number): boolean {
    this.mesh.load(t);
    let bent = false;
    for (let e = 0; e < 6; e++) {
      const edge = this.edgeOf[6 * t + e];
      for (let k = 0; k < 3; k++) {
        this.bends[3 * e + k] = (this.offsets[3 * edge + k] * this.steps[edge]) / RETREATS;
        bent ||= this.bends[3 * e + k] !== 0;
      }
    }
    return bent;
  }

  volume(t: number): number {
    return this.load(t) ? curvedVolume(this.mesh.xyz, this.bends) : straightJacobian(this.mesh.xyz) / 6;
  }
}
