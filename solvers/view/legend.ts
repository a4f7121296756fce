import type { Formatter } from '../model/format.ts';
import { categoryColour, rampOf, type ColourMap } from './colours.ts';
import type { FieldValues } from './field-values.ts';

const MOST_CATEGORIES = 20;

/** The key to a picture. Probes share its formatter, so they show the same unit. */
export interface Legend {
  title: string;
  formatter: Formatter;
  categories: boolean;
  /** One per category, or from the top of the ramp down. */
  labels: string[];
  /** One per category, or from the bottom of the ramp up. */
  colours: readonly string[];
  notes: string[];
}

export function legendOf(
  { field, component, whole }: FieldValues,
  [low, high]: [number, number],
  map: ColourMap,
  formatter: Formatter,
): Legend {
  const title = `${field.label} ${component}`.trim();
  if (field.colours) {
    const { key } = field.colours;
    const [labels, colours] = [key.map(({ label }) => label), key.map(({ colour }) => colour)];
    return { title, formatter, categories: true, labels, colours, notes: [] };
  }
  if (field.categories) {
    const labels = field.categories.slice(0, MOST_CATEGORIES);
    const more = field.categories.length - labels.length;
    const colours = labels.map((_, i) => categoryColour(i));
    return {
      title,
      formatter,
      categories: true,
      labels,
      colours,
      notes: more > 0 ? [`and ${more} more`] : [],
    };
  }
  const narrowed = low > whole[0] || high < whole[1];
  return {
    title,
    formatter,
    categories: false,
    labels: [1, 0.75, 0.5, 0.25, 0].map((share) => formatter.aligned(low + share * (high - low))),
    colours: rampOf(map),
    notes: narrowed ? [`max ${formatter.aligned(whole[1])}`, `min ${formatter.aligned(whole[0])}`] : [],
  };
}
