// What every study shows: its cases, and what went wrong in them.
import { formatList, formatQuantity } from '../model/format.ts';
import type { Figure } from '../model/presentation.ts';
import type { UnitSystem } from '../model/units.ts';
import type { Axis, Result } from '../results.ts';
import { isDone, outputOf, type CaseRecord, type StudyInput } from './case.ts';

const MOST_KINDS = 10;

export interface Cases {
  units: UnitSystem;
  inputs: StudyInput[];
  points: number[][];
  records: CaseRecord[];
  names?: string[];
}

/** One output over the cases that are done and have it. */
export interface Output extends Omit<Figure, 'value'> {
  values: number[];
  points: number[][];
}

export function outputsOf({ records, points }: Cases): Output[] {
  const figures = new Map(records.flatMap(({ outputs }) => outputs.map((figure) => [figure.key, figure])));
  return [...figures.values()].map(({ key, label, dimension }) => {
    const all = records.map((record) => outputOf(record, key));
    const kept = (_: unknown, i: number) => Number.isFinite(all[i]);
    return { key, label, dimension, values: all.filter(kept), points: points.filter(kept) };
  });
}

export const inputAxis = ({ key, dimension }: StudyInput): Axis => ({ label: key, dimension });
export const outputAxis = ({ label, dimension }: Output): Axis => ({ label, dimension });

/** Such as "fraction = 0.5, E = 3 GPa". `first` is the input that the values start at. */
export function describePoint({ inputs, units }: Cases, values: number[], first = 0): string {
  const shortName = (key: string) => key.split('.').slice(-2).join('.');
  return values
    .map((value, i) => {
      const { key, dimension } = inputs[first + i];
      return `${shortName(key)} = ${formatQuantity(value, dimension, units)}`;
    })
    .join(', ');
}

/** Remarks that differ only in their numbers are given once. */
function grouped(remarks: string[][]): string[] {
  const all = remarks.flatMap((own, i) => own.map((text) => ({ text, number: i + 1 })));
  const kinds = [...Map.groupBy(all, ({ text }) => text.replace(/-?\d[\d.e-]*/g, '#')).values()];
  const lines = kinds.slice(0, MOST_KINDS).map((alike) => {
    const numbers = [...new Set(alike.map(({ number }) => number))];
    const others = numbers.length > 1 ? ` Likewise in ${formatList(numbers.slice(1), 'and', 6)}.` : '';
    return `Case ${numbers[0]}: ${alike[0].text}${others}`;
  });
  const rest = kinds.length - MOST_KINDS;
  return rest > 0 ? [...lines, `There are ${rest} more kinds of remark: see the table of cases.`] : lines;
}

export function describeCases(result: Result, cases: Cases, outputs: Output[]): void {
  const { inputs, points, records, names } = cases;
  const remarks = records.map(({ message, warnings }) => (message ? [message] : warnings));
  const remarked = remarks.some(({ length }) => length > 0);
  result.tables.push({
    key: 'cases',
    label: 'Cases',
    section: 'Cases',
    columns: [
      { key: 'case', label: 'Case' },
      ...inputs.map((input) => ({ key: input.key, ...inputAxis(input) })),
      ...outputs.map((output) => ({ key: output.key, ...outputAxis(output) })),
      { key: 'status', label: 'Status' },
      ...(remarked ? [{ key: 'remarks', label: 'Remarks' }] : []),
    ],
    rows: records.map((record, i) => [
      names?.[i] || i + 1,
      ...points[i],
      ...outputs.map(({ key }) => outputOf(record, key)),
      record.status,
      ...(remarked ? [remarks[i].join(' ')] : []),
    ]),
  });
  const failed = records.filter((record) => !isDone(record)).length;
  if (failed > 0) {
    result.converged = false;
    result.warnings.push(
      `${failed} of ${records.length} cases gave no result. All figures are of the others.`,
    );
  }
  result.warnings.push(...grouped(remarks));
}
