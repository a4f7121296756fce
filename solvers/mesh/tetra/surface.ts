// The boundary of one convex solid, as level sets that measure distance.
import type { Particle } from '../../microstructure/particles.ts';

/** The smooth patches of a surface, as bits. Only a cylinder with flat ends has more than a side. */
export const SIDE = 1;
export const TOP = 2;
export const BOTTOM = 4;
/** The plane through the centre, across an axis of the box. It is no part of the boundary, so no vertex has this bit. */
export const EQUATOR = 8;

/** The owner of whatever lies in no solid. */
export const MATRIX = -1;

const endNormal = new Float64Array(3);

export class Surface {
  readonly solid: Particle;
  /** Its place in the cell's list of particles. */
  readonly particle: number;
  /** The coating around it, or MATRIX. */
  readonly parent: number;
  readonly flatEnds: boolean;
  /** Per axis, the copy of this surface one period further on. */
  readonly shifted = [MATRIX, MATRIX, MATRIX];
  /** After `level`: the outward unit normal. */
  readonly normal = new Float64Array(3);
  /** The axis of the box that the equator lies across, or -1 if the mesh follows none. */
  readonly equator: number;
  private readonly spheroid: boolean;
  /** Half the length of the straight part of the axis. */
  private readonly straight: number;
  private readonly tolerance: number;

  /** A continuous fibre has an infinite length. */
  constructor(solid: Particle, particle: number, parent: number, equator = -1) {
    const { shape, radius, length } = solid;
    this.solid = solid;
    this.particle = particle;
    this.parent = parent;
    this.equator = equator;
    this.flatEnds = shape === 'cylinder' && length < Infinity;
    this.spheroid = shape === 'spheroid';
    this.straight = shape === 'cylinder' ? Infinity : shape === 'capsule' ? length / 2 - radius : 0;
    this.tolerance = 1e-11 * radius;
  }

  /** The signed distance from a patch, continued beyond its rim. Only first order for a spheroid. */
  level(patch: number, point: ArrayLike<number>, at = 0): number {
    const { centre, axis, radius, length } = this.solid;
    const { normal } = this;
    if (patch === EQUATOR) {
      normal.fill(0)[this.equator] = 1;
      return point[at + this.equator] - centre[this.equator];
    }
    const x = point[at] - centre[0];
    const y = point[at + 1] - centre[1];
    const z = point[at + 2] - centre[2];
    const along = x * axis[0] + y * axis[1] + z * axis[2];
    if (patch !== SIDE) {
      const sign = patch === TOP ? 1 : -1;
      for (let k = 0; k < 3; k++) normal[k] = sign * axis[k];
      return sign * along - length / 2;
    }
    // The normal points away from this place on the axis.
    const foot = this.spheroid
      ? along * (1 - ((2 * radius) / length) ** 2)
      : Math.max(-this.straight, Math.min(this.straight, along));
    const nx = x - foot * axis[0];
    const ny = y - foot * axis[1];
    const nz = z - foot * axis[2];
    const distance = Math.sqrt(nx * nx + ny * ny + nz * nz);
    if (distance < this.tolerance) {
      normal.fill(0);
      return -this.halfWidth;
    }
    normal[0] = nx / distance;
    normal[1] = ny / distance;
    normal[2] = nz / distance;
    if (!this.spheroid) return distance - radius;
    const scaled = Math.sqrt(nx * x + ny * y + nz * z);
    return ((scaled - radius) * scaled) / distance;
  }

  /** 1 above the equator, -1 below it, and 0 on it. */
  hemisphere(point: ArrayLike<number>, at = 0): number {
    const height = point[at + this.equator] - this.solid.centre[this.equator];
    return Math.abs(height) > 1e4 * this.tolerance ? Math.sign(height) : 0;
  }

  get halfWidth(): number {
    return Math.min(this.solid.radius, this.solid.length / 2);
  }

  /** The signed distance beyond the nearer flat end. */
  beyondEnds(point: ArrayLike<number>, at = 0): number {
    return this.flatEnds ? Math.max(this.level(TOP, point, at), this.level(BOTTOM, point, at)) : -Infinity;
  }

  /** The signed distance from the whole surface. */
  distance(point: ArrayLike<number>, at = 0): number {
    const end = this.beyondEnds(point, at);
    const side = this.level(SIDE, point, at);
    return end > 0 && side > 0 ? Math.sqrt(end * end + side * side) : Math.max(end, side);
  }

  /** The patches that pass within `tolerance` of a point, or beneath it. */
  patchesAt(point: ArrayLike<number>, tolerance: number): number {
    let patches = 0;
    for (let patch = SIDE; patch <= (this.flatEnds ? BOTTOM : SIDE); patch *= 2)
      if (this.level(patch, point) >= -tolerance) patches |= patch;
    return patches;
  }

  /** The length that elements have to resolve at a point of the surface: a radius of curvature or a thickness. */
  featureSize(point: ArrayLike<number>): number {
    const { centre, axis, radius: a, length } = this.solid;
    if (!this.spheroid) return Math.min(a, 0.75 * length);
    const c = length / 2;
    let along = 0;
    for (let k = 0; k < 3; k++) along += (point[k] - centre[k]) * axis[k];
    const share = Math.min(1, (along / c) ** 2);
    const N = Math.sqrt((1 - share) / (a * a) + share / (c * c));
    return N * Math.min((a * c * N) ** 2, a * a, 1.5 * c * c);
  }

  /** Moves a point onto some patches, but not along the axes whose bits are in `held`. False if it cannot. */
  project(point: Float64Array, patches: number, held: number): boolean {
    const { normal } = this;
    endNormal.fill(0);
    for (let patch = EQUATOR; patch >= SIDE; patch >>= 1) {
      if (!(patches & patch)) continue;
      for (let iteration = 0; ; iteration++) {
        const level = this.level(patch, point);
        if (patch === SIDE && Math.abs(level) <= this.tolerance) return true;
        let across = 0;
        for (let k = 0; k < 3; k++) across += normal[k] * endNormal[k];
        let square = 0;
        for (let k = 0; k < 3; k++) {
          normal[k] = held & (1 << k) ? 0 : normal[k] - across * endNormal[k];
          square += normal[k] * normal[k];
        }
        if (square < 1e-8 || iteration === 12) {
          if (Math.abs(level) > 1e4 * this.tolerance) return false;
          break;
        }
        for (let k = 0; k < 3; k++) point[k] -= (level * normal[k]) / square;
        if (patch === SIDE) continue;
        for (let k = 0; k < 3; k++) endNormal[k] = normal[k] / Math.sqrt(square);
        break;
      }
    }
    return true;
  }
}
