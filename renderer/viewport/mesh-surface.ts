import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkLookupTable from '@kitware/vtk.js/Common/Core/LookupTable';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import { NO_VALUE } from '../../solvers/view/colours.ts';
import { VERTICES_PER_PIECE, type Piece } from './pieces.ts';
import type { Scene } from './scene.ts';

const EDGE_COLOUR = [0.12, 0.13, 0.16] as const;

const isSurface = (kind: Piece['kind']) => kind === 'triangles' || kind === 'translucent';

export interface SurfaceStyle {
  lit: boolean;
  /** Drawn in front of a surface that lies in the same place. */
  highlight?: boolean;
}

/** The visible surface of a mesh, coloured by a field. */
export class MeshSurface {
  private readonly scene: Scene;
  private readonly style: SurfaceStyle;
  private readonly table = vtkLookupTable.newInstance();
  /** Kept from one drawing to the next, since a new actor compiles its shaders. */
  private readonly actors: Record<Piece['kind'], vtkActor[]> = {
    triangles: [],
    translucent: [],
    bars: [],
    outlines: [],
  };
  private disposed = false;

  constructor(scene: Scene, style: SurfaceStyle) {
    this.scene = scene;
    this.style = style;
    this.table.set({ nanColor: NO_VALUE.map((part) => part / 255) });
  }

  async draw(pieces: Piece[], palette: Uint8Array): Promise<void> {
    this.table.setTable(vtkDataArray.newInstance({ values: palette, numberOfComponents: 4 }));
    const used = { triangles: 0, translucent: 0, bars: 0, outlines: 0 };
    let waiting = 0;
    for (const actor of Object.values(this.actors).flat()) actor.setVisibility(false);
    for (const piece of pieces) {
      if (waiting + piece.shares.length > VERTICES_PER_PIECE) {
        await this.scene.render();
        waiting = 0;
      }
      if (this.disposed) return;
      const actor = (this.actors[piece.kind][used[piece.kind]++] ??= this.addActor(piece.kind));
      const data = vtkPolyData.newInstance();
      data.getPoints().setData(piece.points, 3);
      (isSurface(piece.kind) ? data.getPolys() : data.getLines()).setData(piece.cells);
      if (piece.kind !== 'outlines')
        data.getPointData().setScalars(vtkDataArray.newInstance({ values: piece.shares }));
      actor.getMapper()!.setInputData(data);
      actor.getProperty().setOpacity(piece.opacity);
      actor.setVisibility(true);
      waiting += piece.shares.length;
    }
    for (const kind of Object.keys(used) as Piece['kind'][])
      for (const actor of this.actors[kind].splice(used[kind])) this.scene.remove(actor);
    await this.scene.render();
  }

  dispose(): void {
    this.disposed = true;
    for (const actors of Object.values(this.actors))
      for (const actor of actors.splice(0)) this.scene.remove(actor);
    void this.scene.render();
  }

  private addActor(kind: Piece['kind']): vtkActor {
    const { lit, highlight } = this.style;
    // Interpolating values, and not colours, keeps every colour on the legend.
    const mapper = vtkMapper.newInstance({ interpolateScalarsBeforeMapping: true });
    mapper.setLookupTable(this.table);
    mapper.setScalarRange(0, 1);
    mapper.setResolveCoincidentTopologyToPolygonOffset();
    const offset = highlight ? 0.5 : 1;
    mapper.setRelativeCoincidentTopologyPolygonOffsetParameters(offset, offset);
    const actor = vtkActor.newInstance();
    actor.setMapper(mapper);
    actor.getProperty().set({
      ambient: 0.6,
      diffuse: 0.45,
      lineWidth: kind === 'bars' ? 5 : 1,
      lighting: lit && isSurface(kind),
    });
    if (kind === 'outlines') actor.getProperty().setColor(...EDGE_COLOUR);
    this.scene.add(actor);
    return actor;
  }
}
