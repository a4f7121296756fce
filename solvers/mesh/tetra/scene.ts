// Every periodic copy of every surface near the box, and a grid that finds those near a point.
import { InputError } from '../../errors.ts';
import {
  periodicImages,
  reach,
  withCoating,
  type Particle,
  type ParticleCell,
} from '../../microstructure/particles.ts';
import { describePoint } from '../mesh.ts';
import { MATRIX, Surface } from './surface.ts';

const MOST_BUCKETS = 40;

/** The axis of the box that a cylinder runs along from face to face, or -1. */
export function continuousAxis({ shape, axis, length }: Particle, size: number[]): number {
  if (shape !== 'cylinder') return -1;
  return size.findIndex((period, k) => Math.abs(axis[k]) > 1 - 1e-14 && length >= period * (1 - 1e-9));
}

export class Scene {
  readonly size: number[];
  readonly surfaces: Surface[] = [];
  /** The axis that the particles' equators lie across, or -1. */
  readonly equator: number;
  private readonly counts: number[];
  private readonly buckets: number[][];

  /** `near` finds at least the surfaces within `margin`. */
  constructor({ size, particles }: ParticleCell, margin: number, equator = -1) {
    this.size = size;
    this.equator = equator;
    particles.forEach((particle, index) => this.addCopies(particle, index, margin));
    this.counts = size.map((period) => Math.min(MOST_BUCKETS, Math.ceil((2 * period) / margin)));
    this.buckets = Array.from({ length: this.counts[0] * this.counts[1] * this.counts[2] }, () => []);
    this.surfaces.forEach((_, index) => this.fillBuckets(index, margin));
  }

  private addCopies(particle: Particle, index: number, margin: number): void {
    const { size, surfaces } = this;
    const along = continuousAxis(particle, size);
    const thickness = (particle.coating?.thickness ?? 0) + margin;
    const widened = { ...particle, coating: { thickness, phase: 0 } };
    if (along >= 0) widened.length = size[along];
    const centres = periodicImages(widened, size)
      .map(({ centre }) => centre)
      .filter((centre) => along < 0 || centre[along] === particle.centre[along]);
    const layers = particle.coating?.thickness
      ? [{ ...withCoating(particle), phase: particle.coating.phase }, particle]
      : [particle];
    layers.forEach(({ shape, radius, length, axis, phase }, depth) => {
      const first = surfaces.length;
      centres.forEach((centre, copy) => {
        const solid = { shape, radius, length: along < 0 ? length : Infinity, centre, axis, phase };
        const parent = depth === 0 ? MATRIX : first - centres.length + copy;
        const surface = new Surface(solid, index, parent, this.equator);
        size.forEach((period, k) => {
          const target = centre.with(k, centre[k] + (k === along ? 0 : period));
          const found = centres.findIndex((other) =>
            other.every((x, j) => Math.abs(x - target[j]) < size[j] / 2),
          );
          if (found >= 0) surface.shifted[k] = first + found;
        });
        surfaces.push(surface);
      });
    });
  }

  private bucketAlong(k: number, x: number): number {
    return Math.max(0, Math.min(this.counts[k] - 1, Math.floor((x / this.size[k]) * this.counts[k])));
  }

  private fillBuckets(index: number, margin: number): void {
    const { counts, size } = this;
    const surface = this.surfaces[index];
    const { centre, axis, length, radius } = surface.solid;
    const steps = size.map((period, k) => period / counts[k]);
    const [low, high] = [-1, 1].map((sign) =>
      centre.map((x, k) => {
        const endless = Math.abs(axis[k]) > 0.5 ? Infinity : radius;
        const extent = length < Infinity ? reach(surface.solid, axis[k]) : endless;
        return this.bucketAlong(k, x + sign * (extent + margin));
      }),
    );
    const limit = margin + Math.hypot(...steps) / 2;
    for (let k = low[2]; k <= high[2]; k++) {
      for (let j = low[1]; j <= high[1]; j++) {
        for (let i = low[0]; i <= high[0]; i++) {
          const middle = [(i + 0.5) * steps[0], (j + 0.5) * steps[1], (k + 0.5) * steps[2]];
          if (surface.distance(middle) < limit) this.buckets[i + counts[0] * (j + counts[1] * k)].push(index);
        }
      }
    }
  }

  near(point: ArrayLike<number>): number[] {
    const row = this.bucketAlong(1, point[1]) + this.counts[1] * this.bucketAlong(2, point[2]);
    return this.buckets[this.bucketAlong(0, point[0]) + this.counts[0] * row];
  }

  parentOf(owner: number): number {
    return owner === MATRIX ? MATRIX : this.surfaces[owner].parent;
  }

  /** The innermost solid that holds two others. */
  commonOwner(a: number, b: number): number {
    if (a === b || a === this.parentOf(b)) return a;
    return b === this.parentOf(a) ? b : MATRIX;
  }

  describePair(a: number, b: number, point: ArrayLike<number>): string {
    const [first, second] = [a, b].map((index) => this.surfaces[index].particle + 1);
    const own = this.commonOwner(a, b) === MATRIX ? 'its periodic copy' : 'the outside of its coating';
    const other = first === second ? own : `particle ${second}`;
    return `particle ${first} and ${other} at ${describePoint(Array.from(point))}`;
  }

  overlapError(a: number, b: number, point: ArrayLike<number>): InputError {
    return new InputError(
      `cannot be meshed with tetrahedra: ${this.describePair(a, b, point)} touch or overlap. Leave a gap, or use voxels.`,
    );
  }
}
