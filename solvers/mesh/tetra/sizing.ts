// How small elements have to be near a surface. A chord of length h lies h² / 8R beneath a surface of radius R,
// so a gap g needs elements of about sqrt(R g), and not of g: a near contact costs few of them.
import type { Scene } from './scene.ts';
import { MATRIX, SIDE, TOP, BOTTOM, type Surface } from './surface.ts';

/** Element size over the radius of curvature. */
const CURVATURE = { linear: 0.3, quadratic: 0.55 };
/** Element size over sqrt(R g). */
const GAP = 1;
/** Gaps are resolved down to this share of a particle's smallest semi-axis. */
export const THINNEST_GAP = 1e-3;

const foot = new Float64Array(3);

export class Sizing {
  /** The thinnest gap seen, as a share of the semi-axis, and what lies on either side of it. */
  thinnest = { share: Infinity, place: '' };
  private readonly scene: Scene;
  private readonly curvature: number;
  private readonly gap: number;

  constructor(scene: Scene, quadratic: boolean, coarsening = 1) {
    this.scene = scene;
    this.curvature = coarsening * (quadratic ? CURVATURE.quadratic : CURVATURE.linear);
    this.gap = coarsening * GAP;
  }

  tooLarge(centre: Float64Array, size: number): boolean {
    const near = this.scene.near(centre);
    for (const index of near) {
      const surface = this.scene.surfaces[index];
      const distance = Math.abs(surface.distance(centre));
      // No corner is further from the centre than the size.
      if (distance > size) continue;
      if (size > this.curvature * 1.5 * surface.halfWidth) return true;
      if (distance > 0.6 * size) continue;
      foot.set(centre);
      const patch = nearestPatch(surface, foot);
      if (!surface.project(foot, patch | surface.patchesAt(foot, 0), 0)) continue;
      const radius = surface.featureSize(foot);
      const gap = Math.min(this.gapToFaces(surface, patch, radius), this.gapToOthers(index, near));
      const wanted = Math.min(this.curvature * radius, this.gap * Math.sqrt(radius * gap));
      if (size > Math.max(wanted, Math.sqrt(THINNEST_GAP) * surface.halfWidth)) return true;
    }
    return false;
  }

  /** A face that grazes a surface leaves a thin gap or cuts off a thin cap. One that crosses it steeply is harmless. */
  private gapToFaces(surface: Surface, patch: number, radius: number): number {
    surface.level(patch, foot);
    let gap = Infinity;
    for (let k = 0; k < 3; k++) {
      const distance = Math.min(Math.abs(foot[k]), Math.abs(this.scene.size[k] - foot[k]));
      const slant = radius * (1 - surface.normal[k] ** 2);
      const coincident = patch !== SIDE && distance + slant < 1e-9 * radius;
      if (!coincident) gap = Math.min(gap, Math.max(2 * distance, slant / 2));
    }
    return gap;
  }

  private gapToOthers(index: number, near: number[]): number {
    const { scene } = this;
    const { halfWidth } = scene.surfaces[index];
    let gap = Infinity;
    for (const other of near) {
      if (other === index) continue;
      const distance = scene.surfaces[other].distance(foot);
      if (distance <= 0 && scene.commonOwner(index, other) === MATRIX)
        throw scene.overlapError(index, other, foot);
      gap = Math.min(gap, Math.abs(distance));
      if (gap < Math.min(this.thinnest.share, THINNEST_GAP) * halfWidth)
        this.thinnest = { share: gap / halfWidth, place: scene.describePair(index, other, foot) };
    }
    return gap;
  }
}

function nearestPatch(surface: Surface, point: Float64Array): number {
  if (surface.level(SIDE, point) >= surface.beyondEnds(point)) return SIDE;
  return surface.level(TOP, point) > surface.level(BOTTOM, point) ? TOP : BOTTOM;
}
