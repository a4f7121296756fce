// Materials as a spreadsheet: a row each, and a column for each key.
import { stringify } from 'yaml';
import type { CsvTable } from '../../solvers/analysis.ts';
import { InputError } from '../../solvers/errors.ts';
import { materialSchema } from '../../solvers/materials/schema.ts';
import { describeSchema, dimensionOf, mapQuantities } from '../../solvers/model/form-schema.ts';
import { formatterFor } from '../../solvers/model/format.ts';
import { largestOf, withUnit } from '../../solvers/model/presentation.ts';
import { describeProblem } from '../../solvers/model/problem.ts';
import { suggest } from '../../solvers/model/schema.ts';
import { isBare, parseDecimal, unitLabel } from '../../solvers/model/units.ts';
import { readCsv, writeCsv } from '../formats/csv.ts';
import { ModelError, toYaml } from '../model/document.ts';
import { parseYaml } from '../model/parse-yaml.ts';
import type { NewItem } from '../store/project.ts';
import { materialDocument, readMaterial } from './material-text.ts';

const MOST_MATERIALS = 2000;
const FLOW = { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 } as const;

const fieldsOf = () => describeSchema(materialSchema).properties!;

/** Runs `action`, and names the material in its faults. */
function about<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof ModelError)
      throw new InputError(describeProblem({ ...error.problems[0], line: undefined }, place));
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

function keysOf({ columns }: CsvTable, known: string[]): string[] {
  return columns.map(({ name }, j) => {
    const key = known.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
    if (name && !key)
      throw new InputError(`has a column "${name}" that is not known.${suggest(name, known)}`);
    if (name && columns.findIndex((other) => other.name.toLowerCase() === name.toLowerCase()) < j)
      throw new InputError(`has two columns "${name}".`);
    return key ?? '';
  });
}

function listIn(cell: string): unknown {
  const refuse = () => {
    throw new InputError(
      `"${cell.slice(0, 60)}" is not a list. Use decimal points, and a space after each comma.`,
    );
  };
  try {
    return /\d,\d/.test(cell) ? refuse() : parseYaml(cell, refuse).toJS({ maxAliasCount: 0 });
  } catch {
    return refuse();
  }
}

/** Lists stand in a cell as YAML. A number takes its column's unit, unless it has its own. */
export function readMaterialTable(bytes: Uint8Array): (NewItem & { warnings: string[] })[] {
  const table = readCsv(bytes, ['name']);
  const fields = fieldsOf();
  const keys = keysOf(table, ['name', 'source', ...Object.keys(fields)]);
  if (table.rows.length === 0 || table.rows.length > MOST_MATERIALS)
    throw new InputError(`has ${table.rows.length} materials, but 1 to ${MOST_MATERIALS} can be imported.`);
  function valueOf(cell: string, j: number): unknown {
    const { unit } = table.columns[j];
    return mapQuantities(fields[keys[j]], /^[[{]/.test(cell) ? listIn(cell) : cell, (written) => {
      if (!isBare(written) || Number.isNaN(parseDecimal(String(written)))) return written;
      return unit && unit !== '-'
        ? `${parseDecimal(String(written))} ${unit}`
        : parseDecimal(String(written));
    });
  }
  return table.rows.map(({ number, cells }) =>
    about(`row ${number}`, () => {
      const [name, notes] = ['name', 'source'].map((key) => cells[keys.indexOf(key)] ?? '');
      if (!name) throw new InputError('has no name.');
      const given = cells.flatMap((cell, j) =>
        cell && fields[keys[j]] ? [[keys[j], valueOf(cell, j)]] : [],
      );
      if (given.length === 0) throw new InputError(`"${name}" has no values.`);
      const text = toYaml(Object.fromEntries(given));
      readMaterial(text);
      return { kind: 'material', name, notes, text, warnings: table.warnings };
    }),
  );
}

export function writeMaterialTable(items: { name: string; notes: string; text: string }[]): string {
  const materials = items.map(({ name, text }) =>
    about(`"${name}"`, () => readMaterial(text) as Record<string, unknown>),
  );
  const used = Object.entries(fieldsOf()).filter(([key]) => materials.some((material) => key in material));
  const columns = used.map(([key, field]) => {
    const dimension = dimensionOf(field) ?? 'none';
    const numbers = materials.map((material) => material[key]).filter((value) => typeof value === 'number');
    const shown = formatterFor(dimension, 'SI', largestOf(numbers));
    // The unit of expansion that people read is not one that a model can state.
    const { unit, scale } =
      dimension === 'expansion' ? { unit: unitLabel(dimension, 'SI'), scale: 1 } : shown;
    const cells = materials.map(({ [key]: value }, i) => {
      if (typeof value === 'number') return Number((value / scale).toPrecision(14));
      const written = materialDocument(items[i].text).data()[key];
      const explicit = (own: number | string, of: typeof dimension) =>
        isBare(own) && of !== 'none' ? `${own} ${unitLabel(of, 'SI')}` : own;
      return value === undefined ? '' : stringify(mapQuantities(field, written, explicit), FLOW).trim();
    });
    return { heading: withUnit(key, numbers.length > 0 ? unit : ''), cells };
  });
  return writeCsv([
    ['name', ...columns.map(({ heading }) => heading), 'source'],
    ...items.map(({ name, notes }, i) => [name, ...columns.map(({ cells }) => cells[i]), notes]),
  ]);
}
