// A periodic Voronoi or Laguerre tessellation of random sites, with a random orientation in each grain.
import Delaunator from 'delaunator';
import { materialAxes } from '../materials/orientation.ts';
import type { Outline } from '../mesh/sketch/borders.ts';
import { sidesBetween, type Point } from '../mesh/sketch/curves.ts';
import { periodicMesh } from '../mesh/sketch/periodic.ts';
import { cbrt, cos, exp, log } from '../portable-math.ts';
import { voxelCount, type VoxelGrid } from '../voxel/grid.ts';
import { randomAxes } from './directions.ts';
import { boxVolume, type Microstructure } from './microstructure.ts';
import { phaseNames, type PatternOf } from './schema.ts';

/** Blocks of no more voxels than this are not halved. */
const SMALLEST_BLOCK = 64;
/** The share of the box that the spheres of Laguerre grains take. Random addition jams at 0.38. */
const PACKING = 0.3;
const TRIALS = 200;

export interface GrainSites {
  centres: number[][];
  /** The squared radius of each site's sphere. Equal weights make Voronoi cells. */
  weights: number[];
}

interface Site {
  x: number;
  y: number;
  z: number;
  /** Added to every squared distance, as if the site stood off in a fourth dimension. */
  handicap: number;
  grain: number;
}

/** The image of a site that is nearest to a point of the box lies in the box or in one next to it. */
function withImages({ centres, weights }: GrainSites, size: number[]): Site[] {
  const heaviest = Math.max(...weights);
  return Array.from({ length: 3 ** size.length }, (_, box) => {
    const shift = size.map((period, k) => period * ((Math.floor(box / 3 ** k) % 3) - 1));
    return centres.map((centre, grain) => {
      const [x, y, z = 0] = centre.map((value, k) => value + shift[k]);
      return { x, y, z, handicap: heaviest - weights[grain], grain };
    });
  }).flat();
}

function squaredDistance(site: Site, x: number, y: number, z: number): number {
  return (site.x - x) ** 2 + (site.y - y) ** 2 + (site.z - z) ** 2 + site.handicap;
}

function nearest(sites: Site[], x: number, y: number, z: number): Site {
  let best = sites[0];
  let least = Infinity;
  for (const site of sites) {
    const distance = squaredDistance(site, x, y, z);
    if (distance >= least) continue;
    best = site;
    least = distance;
  }
  return best;
}

/** Halves the grid again and again, keeping for each block the sites that can be nearest somewhere in it. */
function paint(all: Site[], dimensions: number, { size, spacing }: VoxelGrid): Uint16Array {
  const grains = new Uint16Array(voxelCount(size));
  const [hx, hy, hz] = spacing.map((edge, k) => (k < dimensions ? edge : 0));
  function fill(low: number[], high: number[], candidates: Site[]): void {
    const counts = high.map((end, k) => end - low[k]);
    const [x, y, z] = [hx, hy, hz].map((edge, k) => (edge * (low[k] + high[k])) / 2);
    const diagonal = Math.hypot(hx * counts[0], hy * counts[1], hz * counts[2]);
    const range = Math.sqrt(squaredDistance(nearest(candidates, x, y, z), x, y, z)) + diagonal;
    const sites = candidates.filter((site) => squaredDistance(site, x, y, z) <= range * range);
    if (sites.length > 1 && counts[0] * counts[1] * counts[2] > SMALLEST_BLOCK) {
      const axis = counts.indexOf(Math.max(...counts));
      const middle = low[axis] + Math.floor(counts[axis] / 2);
      fill(low, high.with(axis, middle), sites);
      return fill(low.with(axis, middle), high, sites);
    }
    for (let k = low[2]; k < high[2]; k++) {
      for (let j = low[1]; j < high[1]; j++) {
        const row = size[0] * (j + size[1] * k);
        for (let i = low[0]; i < high[0]; i++)
          grains[row + i] = nearest(sites, (i + 0.5) * hx, (j + 0.5) * hy, (k + 0.5) * hz).grain;
      }
    }
  }
  fill([0, 0, 0], size, all);
  return grains;
}

/** The part of a convex polygon that is nearer to one site than to another. */
function nearerPart(polygon: Point[], own: Site, other: Site): Point[] {
  const excess = polygon.map(([x, y]) => squaredDistance(own, x, y, 0) - squaredDistance(other, x, y, 0));
  return polygon.flatMap((corner, i) => {
    const next = (i + 1) % polygon.length;
    const kept = excess[i] <= 0 ? [corner] : [];
    if (excess[i] * excess[next] >= 0) return kept;
    const share = excess[i] / (excess[i] - excess[next]);
    return [...kept, corner.map((x, k) => x + share * (polygon[next][k] - x))];
  });
}

function outlinesOf(sites: Site[], [width, height]: number[]): Outline[] {
  // Delaunator's tolerances are absolute.
  const { triangles } = Delaunator.from(sites.map(({ x, y }) => [x / width, y / width]));
  const neighbours = sites.map(() => new Set<number>());
  triangles.forEach((site, edge) => {
    const other = triangles[edge % 3 === 2 ? edge - 2 : edge + 1];
    neighbours[site].add(other);
    neighbours[other].add(site);
  });
  return sites.flatMap((site, i) => {
    let polygon = [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ];
    for (const other of neighbours[i]) polygon = nearerPart(polygon, site, sites[other]);
    return polygon.length < 3 ? [] : { curves: sidesBetween(polygon), region: site.grain };
  });
}

/** The grain at the centre of each voxel. */
export function paintGrains(sites: GrainSites, size: number[], grid: VoxelGrid): Uint16Array {
  return paint(withImages(sites, size), size.length, grid);
}

export function voronoiSites(count: number, size: number[], random: () => number): GrainSites {
  const centres = Array.from({ length: count }, () => size.map((period) => period * random()));
  return { centres, weights: centres.map(() => 0) };
}

/**
 * Spheres with lognormal diameters, whose deviation over their mean is `spread`. They are dropped where they touch
 * no other, the largest first, so that each has a cell around it.
 */
export function laguerreSites(
  count: number,
  size: number[],
  spread: number,
  random: () => number,
): GrainSites {
  const gaussian = () => Math.sqrt(-2 * log(1 - random())) * cos(2 * Math.PI * random());
  const drawn = Array.from({ length: count }, () => exp(Math.sqrt(log(1 + spread * spread)) * gaussian()));
  const volume = drawn.reduce((sum, r) => sum + (4 / 3) * Math.PI * r * r * r, 0);
  const factor = cbrt((PACKING * boxVolume(size)) / volume);
  const radii = drawn.map((radius) => factor * radius);
  const centres: number[][] = [];
  const placed: number[] = [];
  const roomAt = (point: number[]) =>
    placed.reduce((least, other) => {
      let squared = 0;
      for (let k = 0; k < 3; k++) {
        const gap = Math.abs(point[k] - centres[other][k]);
        squared += Math.min(gap, size[k] - gap) ** 2;
      }
      return Math.min(least, Math.sqrt(squared) - radii[other]);
    }, Infinity);
  for (const grain of [...radii.keys()].sort((a, b) => radii[b] - radii[a])) {
    for (let trial = 0, best = -Infinity; trial < TRIALS && best < radii[grain]; trial++) {
      const point = size.map((period) => period * random());
      const room = roomAt(point);
      if (room > best) [best, centres[grain]] = [room, point];
    }
    placed.push(grain);
  }
  return { centres, weights: radii.map((radius) => radius * radius) };
}

export function grains(pattern: PatternOf<'grains'>, random: () => number): Microstructure {
  const { count, size, texture } = pattern;
  const [phase] = phaseNames(pattern);
  const own = voronoiSites(count, size, random);
  const sites = withImages(own, size);
  const pieces = own.centres.map((_, i) => ({
    phase,
    name: count > 1 ? `${phase}_${i + 1}` : phase,
    axes: texture === 'aboutZ' ? materialAxes({ angle: 360 * random() }) : randomAxes(random),
  }));
  const regions = pieces.map(({ name }) => name);
  return {
    size,
    pieces,
    fractions: { [phase]: 1 },
    warnings: [],
    paint: (grid) => paint(sites, size.length, grid),
    mesh: (settings, onProgress) =>
      periodicMesh({ size, regions, outlines: outlinesOf(sites, size) }, settings, onProgress),
  };
}
