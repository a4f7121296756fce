// Single numbers of a result, named as they stand in its JSON: key.row.column, by label or counted from 0.
import { InputError } from '../errors.ts';
import { formatList } from '../model/format.ts';
import { headlineOf, type Figure } from '../model/presentation.ts';
import { suggest } from '../model/schema.ts';
import type { Curve, Quantity, Result, Table } from '../results.ts';

const MOST_HEADLINES = 12;

type Numbers = Pick<Result, 'quantities' | 'tables'>;

function entriesOf({ key, label, labels, dimension, value }: Quantity, byLabel: boolean): Figure[] {
  if (typeof value === 'number') return [{ key, label, dimension, value }];
  const word = (i: number) => (byLabel && labels?.[i]) || i;
  const name = (i: number) => labels?.[i] ?? i + 1;
  return value.flatMap((entry, i) =>
    typeof entry === 'number'
      ? { key: `${key}.${word(i)}`, label: `${label}, ${name(i)}`, dimension, value: entry }
      : entry.map((own, j) => ({
          key: `${key}.${word(i)}.${word(j)}`,
          label: `${label} (${name(i)}, ${name(j)})`,
          dimension,
          value: own,
        })),
  );
}

function cellsOf({ key, columns, rows }: Table): Figure[] {
  return rows.flatMap((row, i) =>
    columns.flatMap(({ key: column, label, dimension }, j) =>
      dimension && typeof row[j] === 'number'
        ? { key: `${key}.${i}.${column}`, label: `${label}, ${row[0]}`, dimension, value: row[j] }
        : [],
    ),
  );
}

/** The names to offer. */
export function outputNames({ quantities }: Numbers): string[] {
  return quantities.flatMap((quantity) => entriesOf(quantity, true)).map(({ key }) => key);
}

/** One figure for a name, or several if it is that of a whole list. */
function figuresNamed({ quantities, tables }: Numbers, name: string): Figure[] {
  const leads = ({ key }: { key: string }) => name === key || name.startsWith(`${key}.`);
  const whole = quantities.find(({ key }) => key === name);
  if (whole) return entriesOf(whole, true);
  const candidates = [
    ...quantities.filter(leads).flatMap((own) => [...entriesOf(own, true), ...entriesOf(own, false)]),
    ...tables.filter(leads).flatMap(cellsOf),
  ];
  return candidates.filter(({ key }) => key === name).slice(0, 1);
}

/** Without names, the headline results. `missing` says what is wrong with the first name that has no value. */
export function pickOutputs(result: Numbers, names?: string[]): { figures: Figure[]; missing?: string } {
  if (!names) {
    const figures = headlineOf(result).slice(0, MOST_HEADLINES);
    return { figures: figures.map((figure) => ({ ...figure, key: headlineName(result, figure) })) };
  }
  const found = names.map((name) => figuresNamed(result, name));
  const lacking = names.find((_, i) => found[i].length === 0);
  const missing =
    lacking && `The model gives no result "${lacking}".${suggest(lacking, outputNames(result))}`;
  return { figures: found.flat(), missing };
}

/** A summary names an entry by its label or counted from 1, and a matrix by its diagonal. */
function headlineName({ quantities }: Numbers, figure: Figure): string {
  const { key, labels, value } = quantities.find((own) => `${figure.key} `.startsWith(`${own.key} `))!;
  if (typeof value === 'number') return key;
  const entry = figure.key.slice(key.length + 1);
  const word = labels ? entry : Number(entry) - 1;
  return Array.isArray(value[0]) ? `${key}.${word}.${word}` : `${key}.${word}`;
}

export function seriesOf({ series, key }: Curve, label?: string): Curve['series'][number] {
  const labels = series.map((line) => line.label);
  const found = label === undefined && series.length === 1 ? series[0] : series[labels.indexOf(label!)];
  if (found) return found;
  const choices = formatList(
    labels.map((own) => `"${own}"`),
    'or',
  );
  throw new InputError(`must name one series of the curve "${key}": ${choices}.`, [
    'study',
    'curve',
    'series',
  ]);
}
