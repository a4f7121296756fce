// Pictures without a graphics card: a depth buffer under a parallel projection.
import { cross, dotProduct, norm } from '../linalg/small.ts';
import type { VoxelGrid } from '../voxel/grid.ts';
import { VIEWS, screenAxes, type View } from './camera.ts';
import { NO_VALUE, paletteOffset, type Colouring } from './colours.ts';
import { POINT, VALUE, VERTEX, type Facets } from './facets.ts';
import { OPACITY } from './tubes.ts';

/** Each pixel is the mean of this many samples along each side. */
const SAMPLES = 2;
const MARGIN = 0.07;
const EDGE_COLOUR = [30, 33, 41];
/** How far a line is lifted towards the eye, in samples, so that its own faces do not hide it. */
const LIFT = 3;

export class Raster {
  /** In samples. */
  private readonly width: number;
  private readonly height: number;
  /** Right, down and into the picture. */
  readonly axes: number[][];
  private readonly colours: Uint8Array;
  private readonly depths: Float32Array;
  /** Samples per unit of length, and the sample that the origin falls on. */
  private scale = 1;
  private origin = [0, 0];

  constructor(width: number, height: number, view: View) {
    const { from, up } = VIEWS[view];
    this.width = SAMPLES * width;
    this.height = SAMPLES * height;
    this.axes = screenAxes(
      from.map((x) => -x),
      up,
    );
    this.colours = new Uint8Array(3 * this.width * this.height).fill(255);
    this.depths = new Float32Array(this.width * this.height).fill(Infinity);
  }

  /** The pixel at which a point is drawn. */
  project(point: number[]): number[] {
    return [0, 1].map((k) => (this.origin[k] + this.scale * dotProduct(point, this.axes[k])) / SAMPLES);
  }

  drawFacets(facets: Facets, colouring: Colouring, edges: boolean, lit: boolean): void {
    const { vertices, triangles, outlines, bars, translucent } = facets;
    const pointOf = (i: number) => vertices.slice(VERTEX * i + POINT, VERTEX * i + POINT + 3);
    this.fit(facets.cells.length, pointOf);
    const placed = (i: number) => {
      const [x, y, depth] = this.axes.map((axis) => this.scale * dotProduct(pointOf(i), axis));
      return [x + this.origin[0], y + this.origin[1], depth, vertices[VERTEX * i + VALUE]];
    };
    for (let i = 0; i < triangles.length; i += 3)
      this.fillTriangle(triangles.slice(i, i + 3).map(placed), colouring, lit);
    for (let i = 0; i < bars.length; i += 2)
      this.strokeLine(placed(bars[i]), placed(bars[i + 1]), 10, colouring);
    for (let i = 0; translucent && i < translucent.length; i += 3)
      this.fillTriangle(translucent.slice(i, i + 3).map(placed), colouring, lit, OPACITY.surface);
    // A line paints each of its samples about four times.
    for (let i = 0; edges && i < outlines.length; i += 2)
      this.strokeLine(
        placed(outlines[i]),
        placed(outlines[i + 1]),
        1,
        undefined,
        translucent ? OPACITY.edge / 4 : 1,
      );
  }

  /** The outer faces of a voxel grid, at unit size. */
  drawGrid({ size, spacing }: VoxelGrid, colouring: Colouring): void {
    const lengths = size.map((count, axis) => count * spacing[axis]);
    const extent = lengths.map((length) => length / Math.max(...lengths));
    this.fit(8, (corner) => extent.map((length, axis) => ((corner >> axis) & 1) * length));
    const [right, down, ahead] = this.axes;
    const steps = [1, size[0], size[0] * size[1]];
    for (const axis of [0, 1, 2].filter((k) => Math.abs(ahead[k]) > 1e-9)) {
      const front = ahead[axis] > 0 ? 0 : extent[axis];
      const light = size[2] > 1 ? shade(ahead[axis]) : 1;
      for (let at = 0; at < this.depths.length; at++) {
        const u = ((at % this.width) + 0.5 - this.origin[0]) / this.scale;
        const v = (Math.floor(at / this.width) + 0.5 - this.origin[1]) / this.scale;
        const depth = (front - u * right[axis] - v * down[axis]) / ahead[axis];
        let voxel = front > 0 ? (size[axis] - 1) * steps[axis] : 0;
        for (let k = 0; k < 3; k++) {
          if (k === axis) continue;
          const index = Math.floor(((u * right[k] + v * down[k] + depth * ahead[k]) / extent[k]) * size[k]);
          voxel += index >= 0 && index < size[k] ? index * steps[k] : NaN;
        }
        if (voxel >= 0) this.paint(at, colouring, colouring.values[voxel], light);
      }
    }
  }

  /** RGBA, row after row. */
  image(): { width: number; height: number; data: Uint8Array } {
    const width = this.width / SAMPLES;
    const pixels = new Uint8Array((4 * this.depths.length) / SAMPLES ** 2).fill(255);
    for (let pixel = 0; 4 * pixel < pixels.length; pixel++) {
      const first = SAMPLES * ((pixel % width) + this.width * Math.floor(pixel / width));
      for (let c = 0; c < 3; c++) {
        let sum = 0;
        for (let j = 0; j < SAMPLES; j++)
          for (let i = 0; i < SAMPLES; i++) sum += this.colours[3 * (first + i + j * this.width) + c];
        pixels[4 * pixel + c] = sum / SAMPLES ** 2;
      }
    }
    return { width, height: this.height / SAMPLES, data: pixels };
  }

  private fit(count: number, pointOf: (i: number) => number[]): void {
    const ranges = [0, 1].map((k) => {
      const along = Float64Array.from({ length: count }, (_, i) => dotProduct(pointOf(i), this.axes[k]));
      return [
        along.reduce((a, b) => Math.min(a, b), Infinity),
        along.reduce((a, b) => Math.max(a, b), -Infinity),
      ];
    });
    const room = [this.width, this.height];
    this.scale = (1 - 2 * MARGIN) * Math.min(...ranges.map(([low, high], k) => room[k] / (high - low)));
    this.origin = ranges.map(([low, high], k) => (room[k] - this.scale * (low + high)) / 2);
  }

  private paint(at: number, colouring: Colouring, value: number, light: number, opacity = 1): void {
    const offset = paletteOffset(colouring, value);
    for (let c = 0; c < 3; c++)
      this.blend(
        3 * at + c,
        light * (Number.isNaN(value) ? NO_VALUE[c] : colouring.palette[offset + c]),
        opacity,
      );
  }

  private blend(channel: number, level: number, opacity: number): void {
    this.colours[channel] = opacity * level + (1 - opacity) * this.colours[channel];
  }

  /** A corner is its x, y, depth and value. Translucent triangles come last, and hide nothing. */
  private fillTriangle([a, b, c]: number[][], colouring: Colouring, lit: boolean, opacity = 1): void {
    const normal = cross(
      b.map((x, k) => x - a[k]),
      c.map((x, k) => x - a[k]),
    );
    const area = normal[2];
    if (!(Math.abs(area) > 1e-12)) return;
    const light = lit ? shade(area / norm(normal)) : 1;
    const [left, top] = [0, 1].map((k) => Math.max(0, Math.ceil(Math.min(a[k], b[k], c[k]))));
    const right = Math.min(this.width - 1, Math.max(a[0], b[0], c[0]));
    const bottom = Math.min(this.height - 1, Math.max(a[1], b[1], c[1]));
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const q = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
        const r = ((y - a[1]) * (b[0] - a[0]) - (x - a[0]) * (b[1] - a[1])) / area;
        const p = 1 - q - r;
        const at = x + y * this.width;
        const depth = p * a[2] + q * b[2] + r * c[2];
        if (Math.min(p, q, r) < -1e-9 || depth >= this.depths[at]) continue;
        if (opacity === 1) this.depths[at] = depth;
        this.paint(at, colouring, p * a[3] + q * b[3] + r * c[3], light, opacity);
      }
    }
  }

  private strokeLine(from: number[], to: number[], width: number, colouring?: Colouring, opacity = 1): void {
    const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1])) || 1;
    for (let step = 0; step <= steps; step++) {
      const along = (k: number) => from[k] + (step / steps) * (to[k] - from[k]);
      const corner = Math.round(along(0) - width / 2) + this.width * Math.round(along(1) - width / 2);
      for (let i = 0; i < (width + 1) ** 2; i++) {
        const at = corner + (i % (width + 1)) + this.width * Math.floor(i / (width + 1));
        if (!(along(2) - LIFT * width <= this.depths[at])) continue;
        if (colouring) this.paint(at, colouring, along(3), 1);
        else for (let c = 0; c < 3; c++) this.blend(3 * at + c, EDGE_COLOUR[c], opacity);
      }
    }
  }
}

/** The brightness of a face, from the cosine between its normal and the line of sight. */
function shade(cosine: number): number {
  return Math.min(1, 0.62 + 0.45 * Math.abs(cosine));
}
