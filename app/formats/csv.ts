import Papa from 'papaparse';
import type { CsvTable } from '../../solvers/analysis.ts';
import { InputError } from '../../solvers/errors.ts';
import { formatList } from '../../solvers/model/format.ts';
import { decodeText } from './text.ts';

const DELIMITERS = ['\t', ';', ','];
/** The parser's own pattern misses a formula that has a line break in it. */
const FORMULA = /^[=+\-@\t\r]/;
const MOST_ROWS = 1e6;
/** The header is looked for among this many first rows. */
const TITLE_ROWS = 50;
const SUMMARY = /^((grand )?totals?|sum|average):?$/i;

/**
 * Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers stay numbers.
 * Excel needs the byte-order mark to read anything but ASCII.
 */
export function writeCsv(rows: (string | number)[][]): string {
  const text = `${Papa.unparse(rows, { escapeFormulae: FORMULA, newline: '\n' })}\n`;
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

function columnOf(heading: string): CsvTable['columns'][number] {
  const plain = heading.replaceAll('（', '(').replaceAll('）', ')');
  const [, name = heading, round, square] = /^([^([]*)(?:\((.*)\)|\[(.*)\])$/s.exec(plain) ?? [];
  return { name: name.trim(), unit: (round ?? square ?? '').trim() };
}

const clean = (cell: string) => cell.trim().replace(/^'(?=[=+\-@])/, '');

/** The table under the first row that has all the `required` headings, in any letter case. */
export function readCsv(bytes: Uint8Array, required: string[]): CsvTable {
  const { text, warning } = decodeText(bytes);
  const isHeader = (cells: string[]) => {
    const names = cells.map((cell) => columnOf(clean(cell)).name.toLowerCase());
    return required.every((name) => names.includes(name.toLowerCase()));
  };
  const parse = (delimiter: string, preview: number) =>
    Papa.parse<string[]>(text, { delimiter, newline: '\n', preview });
  const delimiter = DELIMITERS.find((candidate) => parse(candidate, TITLE_ROWS).data.some(isHeader));
  if (!delimiter)
    throw new InputError(`has no header row with ${formatList(required.map((name) => `"${name}"`))}.`);
  const { data, errors, meta } = parse(delimiter, MOST_ROWS);
  if (meta.truncated) throw new InputError(`has more than the limit of ${MOST_ROWS} rows.`);
  if (errors.length > 0) throw new InputError(`row ${errors[0].row! + 1}: a quotation mark is not closed.`);

  const start = data.findIndex(isHeader);
  const columns = data[start].map((cell) => columnOf(clean(cell)));
  const rows = data
    .map((cells, i) => ({ number: i + 1, cells: cells.map(clean) }))
    .filter(({ number, cells }) => number > start + 1 && cells.some(Boolean));
  for (const { number, cells } of rows) {
    const stray = cells.find((cell, j) => cell && !columns[j]?.name);
    const hint =
      delimiter === ',' ? ' A decimal comma needs quotation marks, or semicolons between the cells.' : '';
    if (stray) throw new InputError(`row ${number}: "${stray.slice(0, 60)}" stands under no heading.${hint}`);
    // A comma too many shifts the cells after it, and an empty last cell would hide that.
    if (cells.length > columns.length && delimiter === ',')
      throw new InputError(
        `row ${number} has ${cells.length} cells under ${columns.length} headings.${hint}`,
      );
  }
  const warnings = warning ? [warning] : [];
  const last = rows.at(-1);
  if (last && SUMMARY.test(last.cells[0]))
    warnings.push(
      `Row ${last.number}, "${last.cells[0]}", was read like the others. Remove it if it only sums them up.`,
    );
  return { columns, rows, warnings };
}
