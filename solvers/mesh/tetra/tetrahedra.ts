// Tetrahedra on the torus: a vertex on a face of the box is stored once, on the low face, so opposite faces cannot
// differ. No tetrahedron crosses a face or spans more than a third of a period, which tells its images apart.
import { InputError } from '../../errors.ts';
import type { Scene } from './scene.ts';
import { MATRIX } from './surface.ts';

const MOST_TETRAHEDRA = 2_000_000;

/** The two corners of each edge, in the order of a quadratic tetrahedron's middle nodes. */
export const EDGE_FROM = [0, 1, 0, 0, 1, 2];
export const EDGE_TO = [1, 2, 2, 3, 3, 3];

function doubled<Values extends Float64Array | Int32Array | Uint8Array>(values: Values): Values {
  const larger = new (values.constructor as new (length: number) => Values)(2 * values.length);
  larger.set(values);
  return larger;
}

export function requireSize(tetrahedra: number): void {
  if (tetrahedra <= MOST_TETRAHEDRA) return;
  throw new InputError(
    `needs more than ${MOST_TETRAHEDRA / 1e6} million tetrahedra. Use larger elements, fewer particles, wider gaps or thicker coatings, or use voxels.`,
  );
}

export class Tetrahedra {
  readonly scene: Scene;
  vertexCount = 0;
  positions = new Float64Array(3 * 1024);
  /** Per vertex, a bit for each axis on whose face it lies. */
  faces = new Uint8Array(1024);
  /** Per vertex, the innermost solid that it lies in or on, and the patches of that solid which it lies on. */
  owners = new Int32Array(1024);
  patches = new Uint8Array(1024);
  /** Per vertex, the element size around it. */
  sizes = new Float64Array(1024);
  /** Per vertex, a bit for each axis along which cutting must not move it. */
  locked = new Uint8Array(1024);

  /** Removed tetrahedra count too. Their first corner is -1. */
  count = 0;
  corners = new Int32Array(4 * 1024);
  /** A slot is an index into `corners`. The slots of each vertex form a list that ends with -1. */
  firstSlot = new Int32Array(1024);
  nextSlot = new Int32Array(4 * 1024);

  /** After `load`: the four vertices, and their positions, owners and high faces as the tetrahedron sees them. */
  readonly vertex = new Int32Array(4);
  readonly xyz = new Float64Array(12);
  readonly owner = new Int32Array(4);
  readonly high = new Uint8Array(4);
  private living = 0;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  addVertex(point: ArrayLike<number>, faces: number, size: number): number {
    const v = this.vertexCount++;
    if (v === this.faces.length) {
      this.positions = doubled(this.positions);
      this.faces = doubled(this.faces);
      this.owners = doubled(this.owners);
      this.patches = doubled(this.patches);
      this.sizes = doubled(this.sizes);
      this.locked = doubled(this.locked);
      this.firstSlot = doubled(this.firstSlot);
    }
    this.faces[v] = faces;
    this.owners[v] = MATRIX;
    this.sizes[v] = size;
    this.firstSlot[v] = -1;
    this.place(v, point);
    return v;
  }

  place(v: number, point: ArrayLike<number>): void {
    for (let k = 0; k < 3; k++) this.positions[3 * v + k] = this.faces[v] & (1 << k) ? 0 : point[k];
  }

  read(v: number, point: Float64Array): Float64Array {
    for (let k = 0; k < 3; k++) point[k] = this.positions[3 * v + k];
    return point;
  }

  /** A bit for each axis along which a vertex must stay, because it lies in a face or an equator. */
  held(v: number): number {
    const { equator, surfaces } = this.scene;
    const owner = this.owners[v];
    const onEquator =
      equator >= 0 && owner !== MATRIX && surfaces[owner].hemisphere(this.positions, 3 * v) === 0;
    return onEquator ? this.faces[v] | (1 << equator) : this.faces[v];
  }

  add(a: number, b: number, c: number, d: number): number {
    requireSize(++this.living);
    const first = 4 * this.count;
    if (first === this.corners.length) {
      this.corners = doubled(this.corners);
      this.nextSlot = doubled(this.nextSlot);
    }
    this.link(first, a);
    this.link(first + 1, b);
    this.link(first + 2, c);
    this.link(first + 3, d);
    return this.count++;
  }

  private link(slot: number, v: number): void {
    this.corners[slot] = v;
    this.nextSlot[slot] = this.firstSlot[v];
    this.firstSlot[v] = slot;
  }

  private unlink(slot: number): void {
    const { firstSlot, nextSlot } = this;
    const v = this.corners[slot];
    let before = firstSlot[v];
    if (before === slot) firstSlot[v] = nextSlot[slot];
    else {
      while (nextSlot[before] !== slot) before = nextSlot[before];
      nextSlot[before] = nextSlot[slot];
    }
  }

  exists(t: number): boolean {
    return this.corners[4 * t] >= 0;
  }

  has(t: number, v: number): boolean {
    const { corners } = this;
    const at = 4 * t;
    return corners[at] === v || corners[at + 1] === v || corners[at + 2] === v || corners[at + 3] === v;
  }

  /** The tetrahedra at a vertex, or at its edge to `other`. */
  around(v: number, other = v): number[] {
    const found: number[] = [];
    for (let slot = this.firstSlot[v]; slot >= 0; slot = this.nextSlot[slot])
      if (this.has(slot >> 2, other)) found.push(slot >> 2);
    return found;
  }

  /** Puts a new vertex on an edge, at a point as `loadEdge` sees it. */
  split(a: number, b: number, point: ArrayLike<number>): number {
    const v = this.addVertex(point, this.faces[a] & this.faces[b], (this.sizes[a] + this.sizes[b]) / 2);
    this.locked[v] = this.locked[a] & this.locked[b];
    for (const t of this.around(a, b)) {
      const corner = (i: number) => (this.corners[4 * t + i] === a ? v : this.corners[4 * t + i]);
      this.add(corner(0), corner(1), corner(2), corner(3));
      const slot = this.corners.indexOf(b, 4 * t);
      this.unlink(slot);
      this.link(slot, v);
    }
    return v;
  }

  /** Merges a vertex into its neighbour. */
  collapse(from: number, to: number): void {
    for (let slot = this.firstSlot[from]; slot >= 0; slot = this.firstSlot[from]) {
      const t = slot >> 2;
      if (this.has(t, to)) {
        for (let i = 0; i < 4; i++) this.unlink(4 * t + i);
        this.corners[4 * t] = -1;
        this.living--;
      } else {
        this.unlink(slot);
        this.link(slot, to);
      }
    }
  }

  /** Loads a tetrahedron, with vertex `to` in place of `from`. False if that would span too much of the box. */
  load(t: number, from = -1, to = -1): boolean {
    for (let i = 0; i < 4; i++) {
      const v = this.corners[4 * t + i];
      this.vertex[i] = v === from ? to : v;
    }
    return this.unwrap();
  }

  /** Loads an edge as corners 0 and 1. One that lies in a face stays on the low face. */
  loadEdge(a: number, b: number): void {
    this.vertex.fill(b)[0] = a;
    this.unwrap();
  }

  private unwrap(): boolean {
    const { vertex, xyz, owner, high, positions, faces } = this;
    for (let i = 0; i < 4; i++) {
      owner[i] = this.owners[vertex[i]];
      high[i] = 0;
    }
    for (let k = 0; k < 3; k++) {
      const period = this.scene.size[k];
      let least = Infinity;
      let most = 0;
      for (let i = 0; i < 4; i++) {
        const x = (xyz[3 * i + k] = positions[3 * vertex[i] + k]);
        if (x < least) least = x;
        if (x > most) most = x;
      }
      if (most - least <= period / 3) continue;
      for (let i = 0; i < 4; i++) {
        if (faces[vertex[i]] & (1 << k)) {
          xyz[3 * i + k] = period;
          high[i] |= 1 << k;
          if (owner[i] !== MATRIX) owner[i] = this.scene.surfaces[owner[i]].shifted[k];
        } else if (xyz[3 * i + k] < (2 * period) / 3) return false;
      }
      if (least > 0) return false;
    }
    return true;
  }

  /** Of the loaded corners. */
  squaredLength(i: number, j: number): number {
    const { xyz } = this;
    const x = xyz[3 * i] - xyz[3 * j];
    const y = xyz[3 * i + 1] - xyz[3 * j + 1];
    const z = xyz[3 * i + 2] - xyz[3 * j + 2];
    return x * x + y * y + z * z;
  }

  /** The point at a share of the way between two loaded corners. */
  between(i: number, j: number, share: number, point: Float64Array): Float64Array {
    const { xyz } = this;
    for (let k = 0; k < 3; k++) point[k] = xyz[3 * i + k] + share * (xyz[3 * j + k] - xyz[3 * i + k]);
    return point;
  }

  /** The side of its solid's equator that a loaded corner lies on. NaN in the matrix. */
  hemisphere(i: number): number {
    return this.owner[i] === MATRIX ? NaN : this.scene.surfaces[this.owner[i]].hemisphere(this.xyz, 3 * i);
  }

  /** The solid that the loaded tetrahedron belongs to. Solids are convex, so that is the one holding all corners. */
  region(): number {
    const { owner, scene } = this;
    let region = owner[0];
    for (let i = 1; i < 4; i++) if (owner[i] !== region) region = scene.commonOwner(region, owner[i]);
    return region;
  }
}
