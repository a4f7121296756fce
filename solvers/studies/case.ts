// What a study knows of its inputs and of one run.
import type { CsvTable } from '../analysis.ts';
import { InputError, atField, type Path } from '../errors.ts';
import type { Figure } from '../model/presentation.ts';
import { isBare, parseQuantity, type Dimension, type UnitSystem } from '../model/units.ts';
import type { Curve } from '../results.ts';
import type { Written } from './schema.ts';

export interface StudyInput {
  /** Its path, after its model if that is a linked one. */
  key: string;
  dimension: Dimension;
  whole: boolean;
  /** As the model has it, in the study's units. */
  value?: number;
}

export interface CaseRecord {
  /** Only a case that is "done" has converged and passed its cross-checks. */
  status: string;
  message: string;
  outputs: Figure[];
  curve?: Curve;
  warnings: string[];
}

export interface StudyContext {
  units: UnitSystem;
  inputs: StudyInput[];
  readTable(file: string, required: string[]): CsvTable;
  /** Runs a case for each list of input values. */
  evaluate(points: number[][]): Promise<CaseRecord[]>;
}

export type StudyReading = Omit<StudyContext, 'evaluate'>;

export const isDone = ({ status }: CaseRecord) => status === 'done';

export function failedCase(status: string, message: string): CaseRecord {
  return { status, message, outputs: [], warnings: [] };
}

/** A case that is done has a message if it lacks a wanted output. If all do, the name is wrong. */
export function requireOutputs(records: CaseRecord[]): void {
  const done = records.filter(isDone);
  if (done.length > 0 && done.every(({ message }) => message))
    throw new InputError(done[0].message, ['study']);
}

export function outputOf({ outputs }: CaseRecord, key: string): number {
  return outputs.find((figure) => figure.key === key)?.value ?? NaN;
}

/** `path` is within the study. */
export function readValue(
  written: Written,
  { dimension, whole }: Pick<StudyInput, 'dimension' | 'whole'>,
  units: UnitSystem,
  path: Path,
): number {
  return atField(['study', ...path], () => {
    const value = parseQuantity(written, dimension, units);
    if (whole && !Number.isInteger(value)) throw new InputError(`${written} is not a whole number.`);
    return value;
  });
}

/** A positive spread around a value: in its units, or as a percentage of it. */
export function readSpread(written: Written, around: number, of: Dimension, units: UnitSystem, path: Path) {
  const share = String(written).trim().endsWith('%');
  const dimension = share ? 'none' : of === 'temperature' ? 'temperatureDifference' : of;
  const spread =
    readValue(written, { dimension, whole: false }, units, path) * (share ? Math.abs(around) : 1);
  if (!(spread > 0)) throw new InputError(`${written} must come to more than 0.`, ['study', ...path]);
  return spread;
}

/** The numbers under a heading. A cell without a unit takes that of its column. */
export function readColumn(
  { columns, rows }: CsvTable,
  heading: string,
  kind: Pick<StudyInput, 'dimension' | 'whole'>,
  units: UnitSystem,
  path: Path,
): number[] {
  const isWanted = ({ name }: { name: string }) => name.toLowerCase() === heading.toLowerCase();
  if (columns.filter(isWanted).length > 1)
    throw new InputError(`has two columns "${heading}".`, ['study', ...path]);
  const j = columns.findIndex(isWanted);
  const unit = columns[j].unit.replace(/^[-–]$/, '');
  return rows.map(({ number, cells }) => {
    const cell = cells[j] ?? '';
    try {
      if (!cell) throw new InputError('is empty.');
      return readValue(isBare(cell) ? `${cell} ${unit}`.trim() : cell, kind, units, path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`row ${number}, column "${heading}": ${error.message}`, ['study', ...path]);
    }
  });
}
