// Parts and instances, flattened: each instance gets its own copy of its part's cards.
import { DeckError, canonical, type Card } from './cards.ts';
import { UNMOVED, instancePlacement, type Placement } from './placement.ts';

const MOST_PLACED_LINES = 1e7;

export interface Scope {
  /** Empty outside any instance. */
  name: string;
  placement: Placement;
  cards: Card[];
  /** From the file's numbers to places in the mesh. */
  nodes: Map<number, number>;
  cells: Map<number, number>;
}

function scope(name: string, placement: Placement, cards: Card[]): Scope {
  return { name, placement, cards, nodes: new Map(), cells: new Map() };
}

/** The instances, and last whatever lies outside them. */
export function scopesOf(cards: Card[]): Scope[] {
  const parts = new Map<string, Card[]>();
  const instances: Scope[] = [];
  const names = new Set<string>();
  let placed = 0;
  const outside = scope('', UNMOVED, []);
  let target = outside.cards;
  for (const card of cards) {
    if (card.keyword === 'PART') parts.set(canonical(card.allow('NAME').require('NAME')), (target = []));
    else if (card.keyword === 'INSTANCE') {
      const name = card.allow('NAME', 'PART').require('NAME');
      const part =
        parts.get(canonical(card.require('PART'))) ??
        card.refuse(`names the part "${card.get('PART')}", which is not defined before it.`);
      if (names.has(canonical(name))) card.refuse(`repeats the name "${name}".`);
      names.add(canonical(name));
      placed += part.reduce((lines, { data }) => lines + 1 + data.length, 0);
      if (placed > MOST_PLACED_LINES)
        card.refuse(`exceeds the limit of ${MOST_PLACED_LINES} lines in all instances.`);
      instances.push(scope(name, instancePlacement(card), (target = [...part])));
    } else if (card.keyword === 'ENDPART' || card.keyword === 'ENDINSTANCE') target = outside.cards;
    else if (card.keyword !== 'ASSEMBLY' && card.keyword !== 'ENDASSEMBLY') target.push(card);
  }
  // A file of one part alone, as pre-processors export it, means that part.
  if (instances.length === 0 && parts.size > 1)
    throw new DeckError(cards[0], 'there are several parts but no *INSTANCE to place them.');
  if (instances.length === 0) outside.cards = [...[...parts.values()].flat(), ...outside.cards];
  return [...instances, outside];
}
