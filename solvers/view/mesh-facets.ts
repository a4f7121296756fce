import {
  boundingBox,
  indicesWhere,
  meshDimension,
  nodesOfCell,
  typeOfCell,
  type Cells,
} from '../mesh/mesh.ts';
import {
  allFaceTriangles,
  solidSkin,
  triangulate,
  type SurfaceTriangles,
} from '../mesh/surface-triangles.ts';
import type { Field, MeshDomain, NumberArray } from '../results.ts';
import { ARROW_SPACING, extremeIndices, type Ray, type Sample, type VectorSample } from './drawing.ts';
import { POINT, POSITION, VALUE, VERTEX, cutFacets, pickFacets, type Cut, type Facets } from './facets.ts';
import { withTubes } from './tubes.ts';

export interface MeshLook {
  values: ArrayLike<number>;
  location: Field['location'];
  /** Moves each node by `scale` times its displacement. */
  deformation?: { components: NumberArray[]; scale: number };
  cut?: Cut;
}

/** The cells on show, and their skin. */
export class ShownCells {
  readonly domain: MeshDomain;
  readonly cells: Int32Array;
  readonly skin: SurfaceTriangles;
  readonly box: ReturnType<typeof boundingBox>;
  readonly solid: boolean;
  /** Whether it lies in a plane of constant z. */
  readonly flat: boolean;

  constructor(domain: MeshDomain, shown?: (cell: number) => boolean) {
    this.domain = domain;
    this.cells = indicesWhere(domain.cellIds.length, shown ?? (() => true));
    const faces = (!shown && domain.skin) || solidSkin(domain as Cells, domain.nodeIds.length, this.cells);
    this.skin = triangulate(domain as Cells, faces, this.cells);
    this.box = boundingBox({ coordinates: domain.coordinates as Float64Array });
    this.solid = meshDimension(domain as Cells) === 3;
    this.flat = !this.solid && this.box.lengths[2] <= 1e-6 * this.box.size;
  }

  crossedBy({ axis, position, side }: Cut): Int32Array {
    const mesh = this.domain as Cells;
    const beyond = (node: number) => side * (this.domain.coordinates[3 * node + axis] - position) > 0;
    return this.cells.filter((cell) => {
      const nodes = nodesOfCell(mesh, cell);
      return typeOfCell(mesh, cell).dimension === 3 && nodes.some(beyond) && !nodes.every(beyond);
    });
  }
}

/** One field on the cells on show. */
export class MeshFacets {
  readonly facets: Facets;
  private readonly shown: ShownCells;
  private readonly look: MeshLook;

  constructor(shown: ShownCells, look: MeshLook) {
    this.shown = shown;
    this.look = look;
    const { cut } = look;
    const skin = this.facetsOf(shown.skin);
    const plain = cut
      ? cutFacets(skin, this.facetsOf(allFaceTriangles(shown.domain as Cells, shown.crossedBy(cut))), cut)
      : skin;
    const { radii } = shown.domain;
    this.facets = radii ? withTubes(plain, radii, shown.box.size, this.hasValueOnTubes(radii)) : plain;
  }

  /** The ray passes through a translucent surface if there is something behind it, unless `outermost` is set. */
  pick(ray: Ray, outermost = false): Sample | undefined {
    const { triangles, translucent = [] } = this.facets;
    const [first, second] = outermost ? [translucent, triangles] : [triangles, translucent];
    const among = (own: number[]) =>
      own.length > 0 ? pickFacets({ ...this.facets, triangles: own }, ray) : undefined;
    const met = among(first) ?? among(second);
    return met && { ...met, place: `element ${this.shown.domain.cellIds[met.cell]}` };
  }

  extremes(): Sample[] {
    const { cellStart, cellNodes, cellIds, nodeIds } = this.shown.domain;
    const owners = new Int32Array(cellNodes.length).fill(-1);
    for (const cell of this.shown.cells) owners.fill(cell, cellStart[cell], cellStart[cell + 1]);
    const valueAt = (corner: number) => (owners[corner] < 0 ? NaN : this.valueAt(corner, owners[corner]));
    return extremeIndices(owners.length, valueAt).map((corner) => {
      const vertex: number[] = [];
      this.setVertex(vertex, 0, corner, owners[corner]);
      return {
        point: vertex.slice(POINT, POINT + 3),
        position: vertex.slice(POSITION, POSITION + 3),
        value: vertex[VALUE],
        place:
          this.look.location === 'cell'
            ? `element ${cellIds[owners[corner]]}`
            : `node ${nodeIds[cellNodes[corner]]}`,
      };
    });
  }

  /** The vectors on what is shown, about one in each cube of a lattice. */
  sampleVectors(components: NumberArray[]): VectorSample[] {
    const { cut } = this.look;
    const { skin, domain } = this.shown;
    const samples = new Map<string, VectorSample>();
    const vertex: number[] = [];
    for (const { corners, cells } of cut
      ? [allFaceTriangles(domain as Cells, this.shown.crossedBy(cut)), skin]
      : [skin]) {
      corners.forEach((corner, i) => {
        this.setVertex(vertex, 0, corner, cells[i]);
        if (cut && cut.side * (vertex[POSITION + cut.axis] - cut.position) > 0) return;
        const point = vertex.slice(POINT, POINT + 3);
        const cube = String(point.map((x) => Math.round(x / ARROW_SPACING)));
        if (!samples.has(cube))
          samples.set(cube, {
            point,
            vector: components.map((values) => this.valueAt(corner, cells[i], values)),
          });
      });
    }
    return [...samples.values()];
  }

  private hasValueOnTubes(radii: NumberArray): boolean {
    const { cells, domain } = this.shown;
    return cells.some((cell) => radii[cell] > 0 && !Number.isNaN(this.valueAt(domain.cellStart[cell], cell)));
  }

  private valueAt(corner: number, cell: number, values = this.look.values): number {
    const { location } = this.look;
    const { cellNodes, regionNodes } = this.shown.domain;
    return values[location === 'cell' ? cell : (location === 'point' ? cellNodes : regionNodes)[corner]];
  }

  private setVertex(vertices: number[], at: number, corner: number, cell: number): void {
    const { domain, box } = this.shown;
    const { deformation } = this.look;
    const node = domain.cellNodes[corner];
    for (let k = 0; k < 3; k++) {
      const x = domain.coordinates[3 * node + k];
      const shift = deformation ? deformation.scale * deformation.components[k][node] : 0;
      // Drawn at unit size, like a grid.
      vertices[at + POINT + k] = (x + shift - box.low[k]) / box.size;
      vertices[at + POSITION + k] = x;
    }
    vertices[at + VALUE] = this.valueAt(corner, cell);
  }

  facetsOf({ corners, cells, ...lists }: SurfaceTriangles): Facets {
    const vertices = Array<number>(VERTEX * corners.length).fill(NaN);
    corners.forEach((corner, i) => this.setVertex(vertices, VERTEX * i, corner, cells[i]));
    return { ...lists, vertices, cells: Array.from(cells) };
  }
}
