// A sphere in a cylinder, as a wedge of the upper half: tetrahedra on a lattice of rings, rays and sectors.
import * as z from 'zod';
import { blockMesh } from '../../mesh/block.ts';
import { cellType } from '../../mesh/cell-types.ts';
import { MeshBuilder, bodyCells, nodesOfCell, positionOf, type Mesh } from '../../mesh/mesh.ts';
import { EDGE_FROM, EDGE_TO } from '../../mesh/tetra/tetrahedra.ts';
import { field, object, quantity, type Reading } from '../../model/schema.ts';

export const CYLINDER_REGIONS = ['matrix', 'particle'];
const PARTICLE_RINGS = 2;

export function cylinderGeometry(reading: Reading) {
  const length = quantity(reading, 'length', { above: 0 });
  return object({
    type: z.literal('sphereInCylinder'),
    diameter: field('Diameter', 'Of the sphere.', length),
    cylinderDiameter: field('Cylinder diameter', 'Its axis is z.', length),
    cylinderHeight: field('Cylinder height', 'From end to end.', length),
    divisions: field(
      'Divisions',
      'Elements from the pole to the equator.',
      z.int().min(4).max(96).default(12),
    ),
  });
}

export type CylinderGeometry = z.output<ReturnType<typeof cylinderGeometry>>;

/** How many wedges go round. One is 30° wide at most, and one element, so a finer mesh has a narrower one. */
export function wedgesOf({ divisions }: CylinderGeometry): number {
  return Math.max(12, divisions);
}

/** The lattice, and where its places lie. Rings grow in proportion, so that the elements stay about square. */
function latticeOf(geometry: CylinderGeometry) {
  const { diameter, cylinderDiameter, cylinderHeight, divisions } = geometry;
  const [radius, R, H] = [diameter / 2, cylinderDiameter / 2, cylinderHeight / 2];
  const corner = Math.atan2(R, H);
  const cornerRay = Math.min(
    divisions - 1,
    Math.max(1, Math.round((2 * divisions * corner) / Math.PI + 1e-9)),
  );
  const rings = Math.max(2, Math.round(0.4 * divisions * Math.log(Math.hypot(R, H) / radius)));

  function place([ring, ray, sector]: number[]): number[] {
    const top = ray <= cornerRay;
    const along = top ? ray / cornerRay : (divisions - ray) / (divisions - cornerRay);
    const polar = top ? along * corner : Math.PI / 2 - along * (Math.PI / 2 - corner);
    const outer = top ? H / Math.cos(polar) : R / Math.sin(polar);
    const beyond = (ring - PARTICLE_RINGS) / rings;
    const distance = beyond < 0 ? (radius * ring) / PARTICLE_RINGS : radius * (outer / radius) ** beyond;
    const [r, azimuth] = [distance * Math.sin(polar), (2 * Math.PI * sector) / wedgesOf(geometry)];
    return [r * Math.cos(azimuth), r * Math.sin(azimuth), ray === divisions ? 0 : distance * Math.cos(polar)];
  }
  return { counts: [PARTICLE_RINGS + rings, divisions, 1], place };
}

/** On the axis a place has no sector, and at the centre no ray either. */
function canonical([ring, ray, sector]: number[]): number[] {
  return [ring, ring === 0 ? NaN : ray, ring === 0 || ray === 0 ? NaN : sector];
}

function midway(a: number[], b: number[]): number[] {
  return a.map((value, k) => (Number.isNaN(value) ? b[k] : Number.isNaN(b[k]) ? value : (value + b[k]) / 2));
}

export function cylinderMesh(geometry: CylinderGeometry): Mesh {
  const { counts, place } = latticeOf(geometry);
  const block = blockMesh({ size: counts, divisions: counts, cell: 'tet4' });
  const builder = new MeshBuilder();
  const known = new Map<string, number>();
  function nodeBetween(a: number[], b: number[]): number {
    const key = [String(a), String(b)].sort().join(' ');
    if (!known.has(key)) {
      const [x, y, z] = place(midway(a, b).map((value) => value || 0));
      known.set(key, builder.addNode(known.size + 1, x, y, z));
    }
    return known.get(key)!;
  }
  for (const cell of bodyCells(block)) {
    const corners = Array.from(nodesOfCell(block, cell), (node) => canonical(positionOf(block, node)));
    if (new Set(corners.map(String)).size < 4) continue;
    const nodes = [
      ...corners.map((corner) => nodeBetween(corner, corner)),
      ...EDGE_FROM.map((i, e) => nodeBetween(corners[i], corners[EDGE_TO[e]])),
    ];
    const inside = corners.every(([ring]) => ring <= PARTICLE_RINGS);
    const added = builder.addCell(builder.cellIds.length + 1, cellType('tet10'), nodes);
    builder.group(CYLINDER_REGIONS[Number(inside)], 'cells').push(added);
  }
  return builder.finish();
}
