// Measured orientations: a CSV file of Bunge's angles, with optional weights.
import type { CsvTable, SolveContext } from '../../analysis.ts';
import { InputError, atField } from '../../errors.ts';
import { formatList, formatNumber } from '../../model/format.ts';
import { isBare, parseQuantity } from '../../model/units.ts';

export type AngleUnit = 'degrees' | 'radians';

export interface EulerTable {
  /** In degrees. */
  angles: number[][];
  weights?: number[];
  warnings: string[];
}

const HEADINGS = [
  ['phi1', 'Phi', 'phi2'],
  ['φ1', 'Φ', 'φ2'],
  ['Euler1', 'Euler2', 'Euler3'],
];
const NUMBERING = /^(#|id|no\.?|number|index|grain|grain[ _]?id|name)?$/i;
/** Angles in radians stay within two turns, so a larger one is in degrees. */
const MOST_RADIANS = 4 * Math.PI;
const MOST_DEGREES = 720;
const PATH = ['geometry', 'orientations', 'file'];

function findTable(file: string, readTable: SolveContext['readTable']): [CsvTable, string[]] {
  const failures: InputError[] = [];
  for (const headings of HEADINGS) {
    try {
      return [readTable(file, headings), headings];
    } catch (error) {
      if (!(error instanceof InputError && error.message.includes('no header row'))) throw error;
      failures.push(error);
    }
  }
  throw failures[0];
}

function unitOf(text: string): AngleUnit | undefined {
  if (/^(°|º|deg(rees?)?)$/i.test(text)) return 'degrees';
  if (/^rad(ians?)?$/i.test(text)) return 'radians';
  if (text === '') return undefined;
  throw new InputError(`"${text}" is not a unit of angles. Write deg or rad.`);
}

/** No angle reaches a thousand, so the comma in "1,571" can only be a decimal one. */
const withPoint = (cell: string) => cell.replace(',', '.');

/** The unit of the angles that have none of their own. */
function settleUnit(stated: (AngleUnit | undefined)[], largest: number): AngleUnit {
  const [unit, other] = new Set(stated.filter((own) => own !== undefined));
  if (other) throw new InputError('its headings and "angles" do not agree on degrees or radians.');
  if (unit === 'radians' && largest > MOST_RADIANS)
    throw new InputError(`an angle of ${formatNumber(largest)} cannot be in radians.`);
  if (unit ?? (largest > MOST_RADIANS || largest === 0)) return unit ?? 'degrees';
  throw new InputError(
    `no angle exceeds ${formatNumber(largest)}, so they could be degrees or radians. Say which with "angles".`,
  );
}

function parse({ columns, rows }: CsvTable, headings: string[], given?: AngleUnit): EulerTable {
  const placeOf = (heading: string) => {
    const places = [...columns.keys()].filter((j) => columns[j].name.toLowerCase() === heading.toLowerCase());
    if (places.length > 1) throw new InputError(`${places.length} columns are called "${heading}".`);
    return places.at(0);
  };
  const [places, weightPlace] = [headings.map((heading) => placeOf(heading)!), placeOf('weight')];
  if (rows.length === 0) throw new InputError('there are no rows of angles.');
  const eachRow = <T>(read: (cellAt: (place: number) => string) => T) =>
    rows.map(({ number, cells }) => {
      const cellAt = (place: number) => {
        if (!cells[place]) throw new InputError(`"${columns[place].name}" is empty.`);
        return cells[place];
      };
      return atField([], () => read(cellAt), `row ${number}: `);
    });

  const written = eachRow((cellAt) =>
    places.map((place) => {
      const value = parseQuantity(withPoint(cellAt(place)), 'angle', 'SI');
      if (Math.abs(value) > MOST_DEGREES) throw new InputError(`${cellAt(place)} is more than two turns.`);
      return { value, bare: isBare(cellAt(place)) };
    }),
  );
  const largest = written
    .flat()
    .reduce((most, { value, bare }) => Math.max(most, bare ? Math.abs(value) : 0), 0);
  const unit = settleUnit([given, ...places.map((place) => unitOf(columns[place].unit))], largest);
  const angles = written.map((row) =>
    row.map(({ value, bare }) => (bare && unit === 'radians' ? (180 * value) / Math.PI : value)),
  );
  const weights =
    weightPlace === undefined
      ? undefined
      : eachRow((cellAt) => {
          const weight = parseQuantity(cellAt(weightPlace), 'none', 'SI');
          if (weight < 0) throw new InputError(`the weight ${weight} is negative.`);
          return weight;
        });
  if (weights?.every((weight) => weight === 0)) throw new InputError('all weights are 0.');
  const unused = columns
    .filter(({ name }, j) => !places.includes(j) && j !== weightPlace && !NUMBERING.test(name))
    .map(({ name }) => `"${name}"`);
  const warnings =
    unused.length > 0 ? [`In the table of orientations, no use is made of ${formatList(unused)}.`] : [];
  return { angles, weights, warnings };
}

export function readEulerTable(
  { file, angles }: { file: string; angles?: AngleUnit },
  readTable: SolveContext['readTable'],
): EulerTable {
  const [table, headings] = atField(PATH, () => findTable(file, readTable));
  return atField(PATH, () => parse(table, headings, angles), `In "${file}", `);
}
