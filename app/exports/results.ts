// What `weft run` prints with --json and writes with --out.
import { dirname, join } from 'node:path';
import { InputError } from '../../solvers/errors.ts';
import { withUnit } from '../../solvers/model/presentation.ts';
import { unitLabel, type Dimension, type UnitSystem } from '../../solvers/model/units.ts';
import type { Curve, Quantity, Result, Table } from '../../solvers/results.ts';
import { makeFolder, writeOutput } from '../files.ts';
import { writeCsv } from '../formats/csv.ts';
import type { ValidModel } from '../model/validate.ts';
import type { Project } from '../store/project.ts';
import { fieldFiles } from './fields.ts';
import { materialCards } from './material-cards.ts';

type Origin = Pick<ValidModel, 'type' | 'units'>;

export function resultDocument({ type, units }: Origin, result: Omit<Result, 'datasets'>) {
  const tables = result.tables.map(({ key, columns, rows }) => [
    key,
    rows.map((row) => Object.fromEntries(columns.map((column, j) => [column.key, row[j]]))),
  ]);
  return {
    analysis: type,
    units,
    converged: result.converged,
    results: Object.fromEntries(result.quantities.map(({ key, value }) => [key, value])),
    tables: Object.fromEntries(tables),
    checks: result.checks.map(({ label, value, limit, passed }) => ({ label, value, limit, passed })),
    warnings: result.warnings,
  };
}

export function resultJson(origin: Origin, result: Result): string {
  return `${JSON.stringify(resultDocument(origin, result), null, 2)}\n`;
}

export function headingOf(
  { label, dimension = 'none' }: { label: string; dimension?: Dimension },
  units: UnitSystem,
): string {
  return withUnit(label, unitLabel(dimension, units));
}

function curveCsv({ x, y, series }: Curve, units: UnitSystem): string {
  const rows = series.flatMap((line) => line.x.map((value, i) => [line.label, value, line.y[i]]));
  return writeCsv([['Series', headingOf(x, units), headingOf(y, units)], ...rows]);
}

function tableCsv({ columns, rows }: Table, units: UnitSystem): string {
  return writeCsv([columns.map((column) => headingOf(column, units)), ...rows]);
}

function quantitiesCsv(quantities: Quantity[], units: UnitSystem): string {
  const rows = quantities.flatMap(({ key, label, labels, dimension, value }) => {
    const name = (i: number) => labels?.[i] ?? i + 1;
    const row = (i: string | number, j: string | number, entry: number) => [
      key,
      label,
      i,
      j,
      entry,
      unitLabel(dimension, units),
    ];
    if (typeof value === 'number') return [row('', '', value)];
    return value.flatMap((entry, i) =>
      typeof entry === 'number'
        ? [row(name(i), '', entry)]
        : entry.map((own, j) => row(name(i), name(j), own)),
    );
  });
  return writeCsv([['Key', 'Quantity', 'Row', 'Column', 'Value', 'Unit'], ...rows]);
}

/** A key may hold a user's names, or come from someone else's project. */
const csvName = ({ key }: Table | Curve) => `${key.replace(/[^\p{L}\p{N}._-]+/gu, '_')}.csv`;

/** Returns warnings about what could not be expressed. */
export function writeResultFiles(folder: string, origin: Origin, result: Result): string[] {
  const { units } = origin;
  function write(name: string, content: string | Uint8Array[]): void {
    makeFolder(dirname(join(folder, name)));
    writeOutput(join(folder, name), content);
  }
  write('result.json', resultJson(origin, result));
  write('tables/quantities.csv', quantitiesCsv(result.quantities, units));
  for (const table of result.tables) write(`tables/${csvName(table)}`, tableCsv(table, units));
  for (const curve of result.curves) write(csvName(curve), curveCsv(curve, units));
  for (const [name, content] of fieldFiles(result.datasets)) write(name, content);
  if (!result.material) return [];
  if (!result.converged) return ['The run did not converge, so no material cards were written.'];
  const { files, warnings } = materialCards(result.material, units);
  for (const [name, text] of Object.entries(files)) write(name, text);
  return warnings;
}

export async function exportRun(folder: string, project: Project, id: number): Promise<string[]> {
  const { analysis, units, result } = project.run(id);
  if (!result) throw new InputError(`Run ${id} has no results.`);
  return writeResultFiles(folder, { type: analysis, units }, await project.loadResult(result));
}
