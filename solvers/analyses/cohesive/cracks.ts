// The interface elements of a specimen, and what is read from them.
import { InputError } from '../../errors.ts';
import type { Term } from '../../fem/assembly.ts';
import type { Dofs } from '../../fem/dofs.ts';
import { InterfaceGroup, READING, READING_SIZE } from '../../interfaces/element.ts';
import { STATE, STATE_SIZE } from '../../interfaces/law.ts';
import { interfaceMapping } from '../../interfaces/rules.ts';
import { tractionLaw } from '../../interfaces/schema.ts';
import { DisjointSets } from '../../mesh/disjoint-sets.ts';
import { faceOf, positionOf } from '../../mesh/mesh.ts';
import type { Layout } from './layout.ts';

export interface CrackElement {
  group: InterfaceGroup;
  /** Its place in the group. */
  index: number;
  /** Its interface's place in the model. */
  entry: number;
  upper: number[];
  lower: number[];
  precracked: boolean;
}

/** A connected piece of one interface, such as the crack of one particle, without its precrack. */
export interface Site {
  name: string;
  /** A point on it. */
  place: number[];
  elements: CrackElement[];
}

export interface Totals {
  area: number;
  brokenArea: number;
  /** The mean over the area. */
  damage: number;
  dissipated: number;
  stored: number;
  /** The largest of any point. */
  usage: number;
  opening: number;
}

/** The numbers of an element's integration points in its group. */
export function pointsOf({ group, index }: CrackElement): number[] {
  return Array.from({ length: group.points }, (_, q) => index * group.points + q);
}

/** Of the last evaluation. */
export function stateAt({ history }: InterfaceGroup, point: number, key: keyof typeof STATE): number {
  return history.next[STATE_SIZE * point + STATE[key]];
}

export function readingAt({ readings }: InterfaceGroup, point: number, key: keyof typeof READING): number {
  return readings[READING_SIZE * point + READING[key]];
}

export function totalsOf(elements: CrackElement[]): Totals {
  const totals = { area: 0, brokenArea: 0, damage: 0, dissipated: 0, stored: 0, usage: 0, opening: 0 };
  for (const element of elements) {
    const { group } = element;
    for (const point of element.precracked ? [] : pointsOf(element)) {
      const read = (key: keyof typeof READING) => readingAt(group, point, key);
      const area = read('area');
      const damage = stateAt(group, point, 'damage');
      totals.area += area;
      totals.brokenArea += damage >= 1 ? area : 0;
      totals.damage += area * damage;
      totals.dissipated += area * stateAt(group, point, 'spent');
      totals.stored +=
        (area * (read('opening') * read('normalTraction') + read('slip') * read('shearTraction'))) / 2;
      totals.opening = Math.max(totals.opening, read('opening'));
      totals.usage = Math.max(totals.usage, stateAt(group, point, 'usage'));
    }
  }
  return { ...totals, damage: totals.damage && totals.damage / totals.area };
}

export class Cracks {
  readonly groups: InterfaceGroup[] = [];
  readonly elements: CrackElement[] = [];
  readonly sites: Site[];

  constructor(layout: Layout, dofs: Dofs, large: boolean) {
    const { split } = layout;
    const { mesh } = split.whole;
    layout.interfaces.forEach(({ input, pairs }, entry) => {
      const byType = Map.groupBy(pairs, ({ face }) => faceOf(mesh, face).type);
      if (input.integration && ![...byType.keys()].some(({ name }) => name === 'triangle6'))
        throw new InputError('applies to six-node faces, and this interface has none.', [
          'interfaces',
          entry,
          'integration',
        ]);
      for (const [type, alike] of byType) {
        const sides = alike.map(({ face, twin, precracked }) => {
          const { nodes } = faceOf(mesh, face);
          const [upper, lower] = [twin, face].map((side) => nodes.map((node) => split.nodeAt(side, node)));
          return { upper, lower, precracked };
        });
        const connectivity = Int32Array.from(sides.flatMap(({ upper, lower }) => [...upper, ...lower]));
        const group = new InterfaceGroup({
          mapping: interfaceMapping(type, input.integration),
          coordinates: split.body.mesh.coordinates,
          connectivity,
          dofs: dofs.ofNodes(connectivity, 3),
          law: tractionLaw(input),
          large,
        });
        this.groups.push(group);
        sides.forEach((side, index) => {
          if (side.precracked) group.precrack(index);
          this.elements.push({ ...side, group, index, entry });
        });
      }
    });
    this.sites = layout.interfaces.flatMap(({ name }, entry) => this.sitesOf(layout, name, entry));
  }

  get terms(): Term[] {
    return this.groups.map((group) => ({ group, factor: 1 }));
  }

  /** The largest growth of damage at any point, from the committed state to the last evaluation. */
  damageGrowth(): number {
    let largest = 0;
    for (const { history } of this.groups) {
      for (let i = STATE.damage; i < history.old.length; i += STATE_SIZE)
        largest = Math.max(largest, history.next[i] - history.old[i]);
    }
    return largest;
  }

  private sitesOf({ split, images }: Layout, name: string, entry: number): Site[] {
    const { mesh } = split.body;
    const own = this.elements.filter((element) => element.entry === entry && !element.precracked);
    const joined = new DisjointSets(mesh.nodeIds.length);
    for (const [high, low] of images) joined.join(high, low);
    for (const { upper, lower } of own) for (const node of [...upper, ...lower]) joined.join(upper[0], node);
    const pieces = [...Map.groupBy(own, ({ upper }) => joined.find(upper[0])).values()];
    return pieces.map((elements, i) => ({
      name: pieces.length > 1 ? `${name} ${i + 1}` : name,
      place: positionOf(mesh, elements[0].upper[0]),
      elements,
    }));
  }
}
