// Fits a table across a typeset page: by wrapping, by smaller type, and at last by parting its columns.
import { forPages, numericColumns, textOf, type TableBlock } from './document.ts';

/** Letters in a table beyond which it may not fit on one page. */
const TALL = 1500;
const [LETTERS_ACROSS, LONGEST_WORD, GAP, SMALLEST_TYPE] = [92, 20, 2, 0.7];
const BREAK = '\u200b';

const longest = (texts: string[]) => texts.reduce((most, { length }) => Math.max(most, length), 0);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** The path of an input is one long word, which may break at its dots. */
const breakable = (text: string) =>
  text.replace(/\S{15,}/g, (word) => word.replace(/\.(?=\p{L})/gu, `.${BREAK}`));

/** Runs of columns that each fit, and each start with the first column. */
function partColumns(widths: number[]): number[][] {
  const parts = [[0]];
  for (let j = 1; j < widths.length; j++) {
    const part = parts.at(-1)!;
    const fits = sum([...part, j].map((column) => widths[column])) <= LETTERS_ACROSS / SMALLEST_TYPE;
    if (fits) part.push(j);
    else parts.push([0, j]);
  }
  return parts;
}

export function fitTable(block: TableBlock): object[] {
  const table = forPages(block);
  const numeric = numericColumns(table);
  const header = table.header.map(breakable);
  const rows = table.rows.map((row) => row.map(textOf));
  const columns = header.map((heading, j) => [heading, ...rows.map((row) => row[j])]);
  const piecesOf = (texts: string[], at: RegExp) => texts.flatMap((text) => text.split(at));
  // Words may wrap and numbers may not.
  const least = columns.map((texts) => Math.min(LONGEST_WORD, longest(piecesOf(texts, /[\s\u200b]/))) + GAP);
  const unwrapped = columns.map((texts) => longest(piecesOf(texts, /\n/)) + GAP);
  return partColumns(least).map((part, i) => {
    const own = <Value>(values: Value[]) => part.map((j) => values[j]);
    // The column of words with the longest entry takes the spare width, if the others leave it enough.
    const lengths = part.map((j) => (numeric[j] ? 0 : longest(columns[j].slice(1))));
    const wide = lengths.indexOf(Math.max(...lengths));
    const needed = sum(own(unwrapped).with(wide, own(least)[wide]));
    return {
      ...table,
      title: i === 0 ? table.title : `${table.title}, continued`,
      header: own(header),
      rows: rows.map(own),
      numeric: own(numeric),
      scale: Math.min(1, LETTERS_ACROSS / sum(own(least))),
      wide: lengths[wide] > 3 && needed <= LETTERS_ACROSS ? wide : -1,
      tall: rows.map(own).join().length > TALL,
      note: table.note ?? '',
    };
  });
}
