// From a click on a mesh to a selection that a model can state, and that outlives the mesh.
import { positionOf, type Cells, type Mesh } from '../mesh/mesh.ts';
import type { Selection } from '../mesh/selection.ts';
import { FaceIndex } from '../mesh/skin.ts';
import { SmoothSurfaces } from '../mesh/smooth-surface.ts';
import { triangulate } from '../mesh/surface-triangles.ts';
import type { Dataset } from '../results.ts';
import type { Ray } from './drawing.ts';
import type { Facets } from './facets.ts';
import type { MeshFacets, ShownCells } from './mesh-facets.ts';

export interface PickedPart {
  /** The same for every click on one part. */
  key: string;
  selection: Selection;
  /** Where its label is drawn. */
  point: number[];
  facets?: Facets;
}

export class Picker {
  private readonly shown: ShownCells;
  private readonly mesh: Cells & Pick<Mesh, 'coordinates'>;
  private readonly named: NonNullable<Dataset['surfaces']>;
  private surfaces?: SmoothSurfaces;

  constructor(shown: ShownCells, named: Dataset['surfaces'] = []) {
    this.shown = shown;
    this.mesh = shown.domain as Picker['mesh'];
    this.named = named;
  }

  pick(drawn: MeshFacets, ray: Ray, kind: 'faces' | 'nodes'): PickedPart | undefined {
    const { box, flat } = this.shown;
    // The edge of a plane mesh is as often clicked just outside as just inside.
    const reach = -ray.origin[2] / ray.direction[2];
    const onPlane = ray.origin.map((x, k) => box.low[k] + box.size * (x + reach * ray.direction[k]));
    const position = flat ? onPlane : drawn.pick(ray, true)?.position;
    if (!position?.every(Number.isFinite)) return undefined;
    return kind === 'faces' ? this.surfaceNear(position, drawn) : this.nodeNear(position);
  }

  private surfaceNear(position: number[], drawn: MeshFacets): PickedPart | undefined {
    const { mesh, shown } = this;
    const cells = shown.cells.filter((cell) => !shown.domain.radii?.[cell]);
    this.surfaces ??= new SmoothSurfaces(
      mesh,
      new FaceIndex(mesh, cells, shown.domain.nodeIds.length).boundary(),
    );
    const found = this.surfaces.nearest(position);
    if (!found) return undefined;
    const { faces, anchor } = found;
    // A name follows the geometry when its sizes change, which a point does not.
    const same = this.named.find(
      (own) => own.faces.length === faces.length && faces.every((face, i) => face === own.faces[i]),
    );
    return {
      key: `faces ${faces[0]}`,
      selection: same?.name ?? { surfaceAt: this.written(anchor) },
      point: this.drawnAt(anchor),
      facets: drawn.facetsOf(triangulate(mesh, faces, [])),
    };
  }

  private nodeNear(position: number[]): PickedPart {
    const { coordinates, cellNodes } = this.mesh;
    const distance = (node: number) =>
      position.reduce((sum, x, k) => sum + (x - coordinates[3 * node + k]) ** 2, 0);
    const { skin, domain } = this.shown;
    const nodes = skin.corners
      .filter((_, i) => !domain.radii?.[skin.cells[i]])
      .map((corner) => cellNodes[corner]);
    const node = nodes.reduce((best, other) => (distance(other) < distance(best) ? other : best));
    const [x, y, z] = this.written(positionOf(this.mesh, node));
    return {
      key: `node ${node}`,
      selection: z === undefined ? { x, y } : { x, y, z },
      point: this.drawnAt(positionOf(this.mesh, node)),
    };
  }

  /** Rounded well within the tolerance of a selection. */
  private written(position: number[]): number[] {
    const step = 10 ** Math.floor(Math.log10(1e-7 * this.shown.box.size));
    return position
      .slice(0, this.shown.flat ? 2 : 3)
      .map((x) => Number((step * Math.round(x / step)).toPrecision(15)));
  }

  private drawnAt(position: number[]): number[] {
    return position.map((x, k) => (x - this.shown.box.low[k]) / this.shown.box.size);
  }
}
