// Quantities and tables as rows of text, the same for the terminal, the window and reports.
import type { Quantity, Result, Table } from '../results.ts';
import { formatterFor } from './format.ts';
import type { Dimension, UnitSystem } from './units.ts';

/** Of a long list, such as a hundred frequencies, a summary shows the first ones. */
const MOST_ENTRIES = 6;

export interface TextTable {
  title: string;
  unit: string;
  note?: string;
  detail?: boolean;
  /** A value or a vector, as opposed to a matrix or a table. */
  single?: boolean;
  header?: readonly string[];
  rowLabels?: readonly string[];
  rows: string[][];
  /** The numbers behind the text, unrounded and in the units shown. */
  values?: (number | undefined)[][];
}

export function largestOf(values: (string | number)[]): number {
  return values.reduce<number>((most, value) => Math.max(most, Math.abs(Number(value)) || 0), 0);
}

function quantityAsText(
  { label, dimension, value, labels, note, detail }: Quantity,
  units: UnitSystem,
): TextTable {
  const matrix = Array.isArray(value) && Array.isArray(value[0]);
  const rows = (matrix ? value : [[value].flat()]) as number[][];
  const largest = largestOf(rows.flat());
  const { unit, scale, format, aligned } = formatterFor(dimension, units, largest);
  // Off the diagonal, small entries are noise beside the large ones. Elsewhere only rounding error is.
  const show = (entry: number, own: boolean) =>
    own && Math.abs(entry) > 1e-9 * largest && (!matrix || Math.abs(entry) < 1e-2 * largest)
      ? format(entry)
      : aligned(entry);
  return {
    title: label,
    unit,
    note,
    detail,
    single: !matrix,
    header: labels,
    rowLabels: matrix ? labels : undefined,
    rows: rows.map((row, i) => row.map((entry, j) => show(entry, !matrix || i === j))),
    values: rows.map((row) => row.map((entry) => entry / scale)),
  };
}

export function withUnit(label: string, unit: string | undefined): string {
  return unit ? `${label} (${unit})` : label;
}

function tableAsText({ label, columns, rows, note, detail }: Table, units: UnitSystem): TextTable {
  // Columns of one dimension share a unit.
  const largestIn = (dimension: string) =>
    largestOf(rows.flatMap((row) => row.filter((_, j) => columns[j].dimension === dimension)));
  const formatters = columns.map(
    ({ dimension }) => dimension && formatterFor(dimension, units, largestIn(dimension)),
  );
  // Pure numbers have no common scale, and so no level of rounding error.
  const noise = columns.map(({ dimension }) =>
    dimension && dimension !== 'none' ? 1e-12 * largestIn(dimension) : 0,
  );
  const show = (cell: number, j: number) => formatters[j]?.format(Math.abs(cell) < noise[j] ? 0 : cell);
  return {
    title: label,
    unit: '',
    note,
    detail,
    header: columns.map((column, j) => withUnit(column.label, formatters[j]?.unit)),
    rows: rows.map((row) =>
      row.map((cell, j) => (typeof cell === 'number' && show(cell, j)) || String(cell)),
    ),
    values: rows.map((row) =>
      row.map((cell, j) => (typeof cell === 'number' ? cell / (formatters[j]?.scale ?? 1) : undefined)),
    ),
  };
}

/** The result's parts under their headings, in the order in which the headings first occur. */
export function sectionsOf(
  { quantities, tables, curves, checks }: Omit<Result, 'datasets'>,
  units: UnitSystem,
) {
  const titles = new Set([...quantities, ...tables, ...curves, ...checks].map(({ section }) => section));
  return [...titles].map((title) => {
    const within = <Item extends { section: string }>(items: Item[]) =>
      items.filter(({ section }) => section === title);
    return {
      title,
      tables: [
        ...within(quantities)
          .filter(({ hidden }) => !hidden)
          .map((quantity) => quantityAsText(quantity, units)),
        ...within(tables).map((table) => tableAsText(table, units)),
      ],
      curves: within(curves),
      checks: within(checks),
    };
  });
}

/** One named number. */
export interface Figure {
  /** The same for this figure of another run. */
  key: string;
  label: string;
  dimension: Dimension;
  value: number;
}

/** A matrix is represented by its diagonal. Rounding error beside larger entries becomes 0. */
export function figuresOf({ key, label, labels, section, dimension, value }: Quantity): Figure[] {
  const title = [/^Step \d+/.exec(section)?.[0], label].filter(Boolean).join(': ');
  if (typeof value === 'number') return [{ key, label: title, dimension, value }];
  const noise = 1e-9 * largestOf(value.flat());
  return value.slice(0, MOST_ENTRIES).map((entry, i) => {
    const name = labels?.[i] ?? i + 1;
    const own = typeof entry === 'number' ? entry : entry[i];
    const label = typeof entry === 'number' ? `${title}, ${name}` : `${title} (${name}, ${name})`;
    return { key: `${key} ${name}`, label, dimension, value: Math.abs(own) < noise ? 0 : own };
  });
}

/** The quantities that an analysis marks as its headline, or else all that are no detail. */
export function headlineOf({ quantities }: Pick<Result, 'quantities'>): Figure[] {
  const marked = quantities.filter(({ headline }) => headline);
  return (marked.length > 0 ? marked : quantities.filter(({ detail }) => !detail)).flatMap(figuresOf);
}
