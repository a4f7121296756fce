// Opens a mesh along some of its inner faces. A node gets a copy for each set of cells around it that the remaining
// faces still join, so a crack's front stays closed and any number of surfaces may meet.
// Where a crack ends against another region, one shared node would staple its faces together, and no practical mesh
// is fine enough to make that harmless. There the faces get their own nodes, and the other region follows their mean.
import type { Body } from '../fem/body.ts';
import { DisjointSets } from '../mesh/disjoint-sets.ts';
import {
  cellOfFace,
  faceOf,
  nodesOfCells,
  positionOf,
  typeOfCell,
  type Group,
  type Mesh,
} from '../mesh/mesh.ts';
import { Selector } from '../mesh/selection.ts';
import type { FaceIndex } from '../mesh/skin.ts';

/** Its boundary is that of the mesh before it was opened, so no load falls into a crack. */
class OuterSelector extends Selector {
  private readonly closed: FaceIndex;

  constructor(mesh: Mesh, cells: Int32Array, closed: FaceIndex) {
    super(mesh, cells);
    this.closed = closed;
  }

  override get faceIndex(): FaceIndex {
    return this.closed;
  }
}

export class SplitBody {
  readonly whole: Body;
  /** The same cells and faces, on more nodes. */
  readonly body: Body;
  /** Of each node that has any. */
  readonly copies = new Map<number, number[]>();
  /** The nodes of a region that a crack ends against, each with those whose mean it follows. */
  readonly followers: [node: number, leaders: number[]][];
  /** The nodes at the end that belong to no cell. */
  readonly spareNodes: number[];

  /** `cut` holds at least one of the two sides of each face to open. */
  constructor(whole: Body, cut: Set<number>, spareNodes = 0) {
    const { mesh } = whole;
    this.whole = whole;
    const onCut = new Uint8Array(mesh.nodeIds.length);
    for (const face of cut) for (const node of faceOf(mesh, face).nodes) onCut[node] = 1;
    const { joined, following } = this.joinSlots(cut, onCut);
    const { cellNodes, originals } = this.renumber(joined, onCut);
    this.followers = following.map(([slot, leaders]) => [
      cellNodes[slot],
      leaders.map((other) => cellNodes[other]),
    ]);
    const count = mesh.nodeIds.length + originals.length;
    this.spareNodes = Array.from({ length: spareNodes }, (_, i) => count + i);
    const added = [...originals, ...this.spareNodes.map(() => 0)];
    const lastId = mesh.nodeIds.reduce((most, id) => Math.max(most, id));
    const opened: Mesh = {
      ...mesh,
      cellNodes,
      coordinates: Float64Array.from([
        ...mesh.coordinates,
        ...added.flatMap((node) => positionOf(mesh, node)),
      ]),
      nodeIds: Float64Array.from([...mesh.nodeIds, ...added.map((_, i) => lastId + 1 + i)]),
    };
    opened.groups = mesh.groups.flatMap((group) => this.withCopies(group, opened));
    this.body = {
      ...whole,
      mesh: opened,
      selector: new OuterSelector(opened, whole.cells, whole.selector.faceIndex),
    };
  }

  /** What a node of the whole mesh has become in the cell of this face. */
  nodeAt(face: number, node: number): number {
    return this.body.mesh.cellNodes[this.slotOf(face, node)];
  }

  private slotOf(face: number, node: number): number {
    const { cellNodes, cellStart } = this.whole.mesh;
    return cellNodes.indexOf(node, cellStart[cellOfFace(face)]);
  }

  /** A slot is a place in `cellNodes`. Those that are joined keep one node. */
  private joinSlots(cut: Set<number>, onCut: Uint8Array) {
    const { mesh, selector, parts, partOf } = this.whole;
    const regionAt = (face: number) => parts[partOf[cellOfFace(face)]].regionIndex;
    const joined = new DisjointSets(mesh.cellNodes.length);
    const besideCut: number[] = [];
    const borders: number[][] = [];
    selector.faceIndex.forEachPair((face, twin) => {
      for (const node of twin < 0 ? [] : faceOf(mesh, face).nodes.filter((own) => onCut[own])) {
        const [a, b] = [this.slotOf(face, node), this.slotOf(twin, node)];
        if (cut.has(face) || cut.has(twin)) besideCut.push(a, b);
        else if (regionAt(face) === regionAt(twin)) joined.join(a, b);
        else borders.push([a, b]);
      }
    });

    const cracked = new Set(besideCut.map((slot) => joined.find(slot)));
    const ends: number[][] = [];
    for (const [a, b] of borders.map((slots) => slots.map((slot) => joined.find(slot)))) {
      if (cracked.has(a) === cracked.has(b)) joined.join(a, b);
      else ends.push(cracked.has(a) ? [b, a] : [a, b]);
    }
    const following: [slot: number, leaders: number[]][] = [];
    for (const [slot, own] of Map.groupBy(ends, ([whole]) => joined.find(whole))) {
      const leaders = [...new Set(own.map(([, side]) => joined.find(side)))];
      if (leaders.length > 1) following.push([slot, leaders]);
      else joined.join(slot, leaders[0]);
    }
    return { joined, following };
  }

  private renumber(joined: DisjointSets, onCut: Uint8Array): { cellNodes: Int32Array; originals: number[] } {
    const { mesh, cells } = this.whole;
    const cellNodes = mesh.cellNodes.slice();
    const taken = new Uint8Array(mesh.nodeIds.length);
    const originals: number[] = [];
    for (const cell of cells) {
      for (let slot = mesh.cellStart[cell]; slot < mesh.cellStart[cell + 1]; slot++) {
        const node = mesh.cellNodes[slot];
        if (!onCut[node]) continue;
        const first = joined.find(slot);
        if (first < slot) cellNodes[slot] = cellNodes[first];
        else if (taken[node]) {
          cellNodes[slot] = mesh.nodeIds.length + originals.push(node) - 1;
          this.copies.set(node, [...(this.copies.get(node) ?? []), cellNodes[slot]]);
        }
        taken[node] = 1;
      }
    }
    return { cellNodes, originals };
  }

  /** Surface and line cells keep their nodes, so a group of them gets a group of nodes beside it. */
  private withCopies(group: Group, opened: Mesh): Group[] {
    const { mesh, selector } = this.whole;
    const { name, kind, members } = group;
    const ofNodes = (nodes: number[]): Group => ({
      name,
      kind: 'nodes',
      members: Int32Array.from(new Set(nodes)).sort(),
    });
    const all = (nodes: Int32Array) => [...nodes].flatMap((node) => [node, ...(this.copies.get(node) ?? [])]);
    if (kind === 'nodes') return [ofNodes(all(members))];
    const named = mesh.groups.some((other) => other.name === name && other.kind === 'nodes');
    if (kind === 'faces' || named || members.some((cell) => typeOfCell(mesh, cell).dimension === 3))
      return [group];
    const nodes = [...members].flatMap((cell) =>
      typeOfCell(mesh, cell).dimension === 2
        ? selector.faceIndex.facesAt(cell).flatMap((face) => faceOf(opened, face).nodes)
        : all(nodesOfCells(mesh, Int32Array.of(cell))),
    );
    return [group, ofNodes(nodes)];
  }
}
