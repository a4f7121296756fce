// The nodes, elements, sets and surfaces of a deck.
import { InputError } from '../../../solvers/errors.ts';
import { CELL_TYPES } from '../../../solvers/mesh/cell-types.ts';
import { FACES_PER_CELL, MeshBuilder, type Group, type Mesh } from '../../../solvers/mesh/mesh.ts';
import { formatList } from '../../../solvers/model/format.ts';
import type { FileSet } from '../file-set.ts';
import { DeckError, canonical, readCards, type Card, type DataLine, type Place } from './cards.ts';
import { cellTypeOfElement, deckPlaces } from './element-names.ts';
import { UNMOVED, compose, place, systemPlacement, vectorAt } from './placement.ts';
import { scopesOf, type Scope } from './scopes.ts';

const MESH_KEYWORDS = ['NODE', 'SYSTEM', 'ELEMENT', 'NSET', 'ELSET', 'SURFACE'];
const CHANGING_GEOMETRY = [
  'NGEN',
  'NFILL',
  'NCOPY',
  'NMAP',
  'ELGEN',
  'ELCOPY',
  'IMPORT',
  'IMPERFECTION',
  'PARAMETER',
];
const NOUNS = { nodes: 'node', cells: 'element', faces: 'surface' };

type Numbered = 'nodes' | 'cells';

export class DeckMesh {
  readonly mesh: Mesh;
  /** The cards that are not about the mesh, in order. */
  readonly rest: { card: Card; scope: Scope }[] = [];
  /** Per element name, the first card that uses it. */
  readonly elementCards = new Map<string, Card>();
  private readonly builder = new MeshBuilder();
  private readonly scopes: Scope[];
  private readonly elementNames: string[] = [];

  constructor(main: string, files: Pick<FileSet, 'get'>) {
    this.scopes = scopesOf(readCards(main, files));
    for (const scope of this.scopes) {
      // Every instance numbers from 1, so each is moved past the numbers used so far.
      const [nodeOffset, cellOffset] = [this.builder.nodeIds, this.builder.cellIds].map((ids) =>
        ids.reduce((a, b) => Math.max(a, b), 0),
      );
      let system = UNMOVED;
      for (const card of scope.cards) {
        if (CHANGING_GEOMETRY.includes(card.keyword)) card.refuse();
        else if (card.keyword === 'SYSTEM') system = systemPlacement(card.allow());
        else if (card.keyword === 'NODE')
          this.readNodes(card, scope, compose(scope.placement, system), nodeOffset);
        else if (!MESH_KEYWORDS.includes(card.keyword)) this.rest.push({ card, scope });
      }
      const each = (keyword: string) => scope.cards.filter((card) => card.keyword === keyword);
      for (const card of each('ELEMENT')) this.readElements(card, scope, cellOffset);
      for (const card of each('ELSET')) this.readSet(card, scope, 'cells');
      for (const card of each('NSET')) this.readSet(card, scope, 'nodes');
      for (const card of each('SURFACE')) this.readSurface(card, scope);
    }
    if (this.elementNames.length === 0) throw new InputError(`"${main}" holds no elements.`);
    this.mesh = { ...this.builder.finish(), elementNames: this.elementNames };
  }

  /** The name that a scope's set has in the mesh. */
  groupName({ name }: Scope, set: string): string {
    return name ? `${name}.${set}` : set;
  }

  /** What a field of a data line stands for: a number, "Instance.number", or a set. */
  members(field: string, kind: Group['kind'], scope: Scope, where: Place): number[] {
    const name = this.groupName(scope, field);
    if (this.builder.hasGroup(name, kind) && !/^\d+$/.test(field))
      return [...new Set(this.builder.group(name, kind))];
    const [, instance, number] = /^(?:(.+)\.)?(\d+)$/.exec(field) ?? [];
    const member =
      kind === 'faces' || !number
        ? undefined
        : (instance ? this.instance(instance, where) : scope)[kind].get(Number(number));
    if (member !== undefined) return [member];
    throw new DeckError(
      where,
      `there is no ${NOUNS[kind]}${number || kind === 'faces' ? '' : ' set'} "${field}".`,
    );
  }

  /** The face with a deck's number, as the mesh counts faces. */
  face(cell: number, number: number, where: Place): number {
    if (number >= 1 && number <= CELL_TYPES[this.builder.cellTypes[cell]].faces.length)
      return cell * FACES_PER_CELL + number - 1;
    throw new DeckError(where, `element ${this.builder.cellIds[cell]} has no face ${number}.`);
  }

  private instance(name: string, where: Place): Scope {
    const found = this.scopes.find((scope) => canonical(scope.name) === canonical(name));
    if (!found) throw new DeckError(where, `there is no instance "${name}".`);
    return found;
  }

  private setOf(card: Card, scope: Scope, parameter: string, kind: Group['kind']): number[] {
    return card.get(parameter)
      ? this.builder.group(this.groupName(scope, card.require(parameter)), kind)
      : [];
  }

  private readNodes(card: Card, scope: Scope, placement: Scope['placement'], offset: number): void {
    card.allow('NSET', 'SYSTEM', 'INPUT').choice('SYSTEM', 'R');
    const set = this.setOf(card, scope, 'NSET', 'nodes');
    for (const line of card.data) {
      const values = line.numbers();
      const id = requireId(values[0], line);
      // Values past the coordinates are a normal, whose three numbers come together.
      if (values.length > 7 || (values.length < 7 && values.slice(4).some(Boolean)))
        throw new DeckError(line, 'a node has too many values. Are there decimal commas?');
      const [x, y, z] = placement === UNMOVED ? vectorAt(values, 1) : place(placement, vectorAt(values, 1));
      const known = scope.nodes.get(id);
      if (known === undefined) scope.nodes.set(id, this.builder.addNode(id + offset, x, y, z));
      else this.builder.coordinates.splice(3 * known, 3, x, y, z);
      set.push(scope.nodes.get(id)!);
    }
  }

  private readElements(card: Card, scope: Scope, offset: number): void {
    const name = canonical(card.allow('TYPE', 'ELSET', 'INPUT').require('TYPE'));
    const type = cellTypeOfElement(name) ?? card.refuse(`of type ${name} is not supported.`);
    const places = deckPlaces(type);
    const set = this.setOf(card, scope, 'ELSET', 'cells');
    if (!this.elementCards.has(name)) this.elementCards.set(name, card);
    for (let next = 0; next < card.data.length;) {
      const line = card.data[next];
      const values: number[] = [];
      while (values.length <= places.length && next < card.data.length)
        values.push(...card.data[next++].numbers().slice(0, places.length + 1));
      // CalculiX passes over extra numbers, so that the corners of quadratic elements can be reused.
      if (values.length <= places.length)
        throw new DeckError(
          line,
          `a ${name} element needs ${places.length} nodes, not ${values.length - 1}.`,
        );
      const id = requireId(values[0], line);
      if (scope.cells.has(id)) throw new DeckError(line, `element ${id} is defined twice.`);
      const nodes = places.map(
        (at) =>
          scope.nodes.get(values[at + 1]) ?? this.members(String(values[at + 1]), 'nodes', scope, line)[0],
      );
      scope.cells.set(id, this.builder.addCell(id + offset, type, nodes));
      this.elementNames.push(name);
      set.push(scope.cells.get(id)!);
    }
  }

  private readSet(card: Card, own: Scope, kind: Numbered): void {
    card.allow(card.keyword, 'GENERATE', 'INSTANCE', 'INTERNAL', 'UNSORTED').require(card.keyword);
    const scope = card.has('INSTANCE') ? this.instance(card.require('INSTANCE'), card) : own;
    const set = this.setOf(card, own, card.keyword, kind);
    for (const line of card.data) {
      if (card.has('GENERATE')) {
        for (const member of generated(line, scope[kind])) set.push(member);
        continue;
      }
      for (const field of line.fields().filter(Boolean)) {
        // Sets often outlive some of their members when a mesh is edited.
        if (/^\d+$/.test(field) && !scope[kind].has(Number(field))) this.noteMissing(line, kind, field);
        else for (const member of this.members(field, kind, scope, line)) set.push(member);
      }
    }
  }

  private noteMissing({ file, line }: Place, kind: Numbered, id: string): void {
    const { warnings } = this.builder;
    if (warnings.length < 3)
      warnings.push(`${file}:${line}: a set lists ${NOUNS[kind]} ${id}, which does not exist.`);
  }

  private readSurface(card: Card, scope: Scope): void {
    const ofNodes = card.allow('NAME', 'TYPE', 'INTERNAL').choice('TYPE', 'ELEMENT', 'NODE') === 'NODE';
    const set = this.builder.group(this.groupName(scope, card.require('NAME')), ofNodes ? 'nodes' : 'faces');
    for (const line of card.data) {
      const [field, label = ''] = line.fields();
      const number = /^S(\d)$/i.exec(label)?.[1];
      if (!ofNodes && !number)
        throw new DeckError(line, `the face label "${label}" is not supported. Give S1 to S6.`);
      for (const member of this.members(field, ofNodes ? 'nodes' : 'cells', scope, line))
        set.push(ofNodes ? member : this.face(member, Number(number), line));
    }
  }
}

function requireId(value: number, line: DataLine): number {
  if (!Number.isInteger(value) || value < 1)
    throw new DeckError(line, `"${value}" is not a node or element number.`);
  return value;
}

/** The members with numbers from first to last, in steps. A vast range costs no more than the mesh's size. */
function generated(line: DataLine, known: Map<number, number>): number[] {
  const [first, last, given] = line.numbers();
  const step = given || 1;
  if (!(first <= last && step >= 1))
    throw new DeckError(line, 'GENERATE needs a first number, a last one that is not smaller, and a step.');
  const count = Math.floor((last - first) / step) + 1;
  const ids =
    count < known.size ? Array.from({ length: count }, (_, i) => first + i * step) : [...known.keys()];
  return ids
    .filter((id) => known.has(id) && id >= first && id <= last && (id - first) % step === 0)
    .map((id) => known.get(id)!);
}

/** A deck as a mesh alone. What else it says is listed. */
export function readInpMesh(main: string, files: FileSet): Mesh {
  const { mesh, rest } = new DeckMesh(main, files);
  const others = rest
    .map(({ card }) => card)
    .filter(({ keyword }) => keyword !== 'HEADING' && keyword !== 'PREPRINT');
  const firsts = [...Map.groupBy(others, ({ keyword }) => keyword).values()].map(
    ([card]) => `${card.title} (${card.file}:${card.line})`,
  );
  return {
    ...mesh,
    unread:
      firsts.length > 0 ? `Only the mesh of "${main}" is used, and not ${formatList(firsts)}.` : undefined,
  };
}
