import '../jitless.ts';
import { expose, transfer } from 'comlink';
import type { Dataset, Field, MeshDomain, NumberArray } from '../../solvers/results.ts';
import type { Ray } from '../../solvers/view/drawing.ts';
import { fieldValues, magnification } from '../../solvers/view/field-values.ts';
import { MeshFacets, ShownCells, type MeshLook } from '../../solvers/view/mesh-facets.ts';
import { Picker } from '../../solvers/view/picker.ts';
import { countWithoutTubes } from '../../solvers/view/tubes.ts';
import { arrowsOn } from '../viewport/arrows.ts';
import { piecesOf } from '../viewport/pieces.ts';
import { buffersIn } from './buffers.ts';

export interface Look extends MeshLook {
  range: [number, number];
  colours: number;
  edges: boolean;
  /** Each cell's region, and the regions to leave out. */
  hidden?: { values: NumberArray; regions: number[] };
  vectors?: NumberArray[];
}

let everything: ShownCells;
let part: { key: string; cells: ShownCells } | undefined;
let picker: Picker;
let drawn: MeshFacets | undefined;

const handOver = <T extends object>(value: T) => transfer(value, buffersIn(value));

function shownCells(hidden: Look['hidden']): ShownCells {
  if (!hidden) return everything;
  const [key, unwanted] = [String(hidden.regions), new Set(hidden.regions)];
  if (part?.key !== key)
    part = { key, cells: new ShownCells(everything.domain, (cell) => !unwanted.has(hidden.values[cell])) };
  return part.cells;
}

const viewer = {
  fieldValues: (field: Field, component: number) => handOver(fieldValues(field, component)),
  magnification: (components: NumberArray[], mode?: boolean) =>
    magnification(components, everything.box.size, mode),

  /** Makes this the mesh that the other calls are about. */
  open(domain: MeshDomain, surfaces: Dataset['surfaces']) {
    everything = new ShownCells(domain);
    picker = new Picker(everything, surfaces);
    part = drawn = undefined;
    const { box, solid, flat } = everything;
    return { type: 'mesh' as const, ...countWithoutTubes(domain), box, solid, flat };
  },

  draw(look: Look) {
    drawn = new MeshFacets(shownCells(look.hidden), look);
    const arrows = look.vectors && drawn.sampleVectors(look.vectors);
    return handOver({ pieces: piecesOf(drawn.facets, look), arrows: arrows && arrowsOn(arrows) });
  },

  pick: (rays: Ray[]) => rays.map((ray) => drawn?.pick(ray)),
  extremes: () => drawn?.extremes() ?? [],

  pickPart(ray: Ray, kind: 'faces' | 'nodes') {
    const picked = drawn && picker.pick(drawn, ray, kind);
    const plain = { range: [0, 1] as [number, number], colours: 1, edges: false };
    return (
      picked && { ...picked, facets: undefined, pieces: picked.facets ? piecesOf(picked.facets, plain) : [] }
    );
  },
};

export type Viewer = typeof viewer;
export type MeshSummary = ReturnType<Viewer['open']>;
export type Picked = NonNullable<ReturnType<Viewer['pickPart']>>;

expose(viewer);
