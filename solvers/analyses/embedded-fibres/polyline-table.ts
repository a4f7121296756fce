// Polylines from a table with one row for each point.
import type { CsvTable } from '../../analysis.ts';
import { InputError, atField } from '../../errors.ts';
import { AXES } from '../../materials/voigt.ts';
import { isBare, parseQuantity, type UnitSystem } from '../../model/units.ts';
import type { Vector } from './vectors.ts';

export const HEADINGS = ['fibre', ...AXES];

/** The points of each fibre by its name, in the order of their rows. */
export function readPolylines({ columns, rows }: CsvTable, units: UnitSystem): Map<string, Vector[]> {
  const names = columns.map(({ name }) => name.toLowerCase());
  const twice = HEADINGS.find((heading) => names.indexOf(heading) !== names.lastIndexOf(heading));
  if (twice) throw new InputError(`has two columns "${twice}".`);
  if (rows.length === 0) throw new InputError('has no points.');
  const [nameColumn, ...axisColumns] = HEADINGS.map((heading) => names.indexOf(heading));
  const polylines = new Map<string, Vector[]>();
  let previous = '';
  for (const { number, cells } of rows) {
    const empty = HEADINGS.find((heading) => !cells[names.indexOf(heading)]);
    if (empty) throw new InputError(`row ${number} has nothing under "${empty}".`);
    const name = cells[nameColumn];
    if (name !== previous && polylines.has(name)) {
      const doubt = 'It could go on with that fibre or start another: keep the rows of a fibre together.';
      throw new InputError(`row ${number} comes back to the fibre "${name.slice(0, 60)}". ${doubt}`);
    }
    if (name !== previous) polylines.set((previous = name), []);
    const point = axisColumns.map((j) => {
      const text = isBare(cells[j]) ? `${cells[j]} ${columns[j].unit}`.trim() : cells[j];
      return atField([], () => parseQuantity(text, 'length', units), `row ${number}, ${names[j]}: `);
    });
    polylines.get(name)!.push(point);
  }
  return polylines;
}
