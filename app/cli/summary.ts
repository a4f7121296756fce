import { sectionsOf, type TextTable } from '../../solvers/model/presentation.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import type { Result } from '../../solvers/results.ts';

const MOST_ROWS = 40;

/** Users' text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function alignColumns(rows: (readonly string[])[], left = 0): string[] {
  const widths = rows[0].map((_, j) => rows.reduce((width, row) => Math.max(width, row[j].length), 0));
  const pad = (cell: string, j: number) => (j < left ? cell.padEnd(widths[j]) : cell.padStart(widths[j]));
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

function tableLines(
  { title, unit, note, header, rowLabels, rows, single }: TextTable,
  section: string,
): string[] {
  const notes = note ? [`  ${note}`] : [];
  if (single) {
    const entries = rows[0].map((cell, j) => `${header?.[j] ?? ''} ${cell}`.trim());
    return [`${title}: ${entries.join(', ')} ${unit}`.trimEnd(), ...notes];
  }
  const body = rows.slice(0, MOST_ROWS).map((row, i) => (rowLabels ? [rowLabels[i], ...row] : row));
  const head = header ? [rowLabels ? ['', ...header] : header] : [];
  const rest = rows.length > MOST_ROWS ? [`... and ${rows.length - MOST_ROWS} more rows`] : [];
  const heading = title === section ? [] : [unit ? `${title} (${unit})` : title];
  return [...heading, ...[...alignColumns([...head, ...body]), ...rest].map((line) => `  ${line}`), ...notes];
}

export function summarise(title: string, result: Result, units: UnitSystem): string {
  const lines = [title, ...(result.converged ? [] : ['NOT CONVERGED: see the warnings.'])];
  for (const section of sectionsOf(result, units)) {
    const tables = section.tables
      .filter(({ detail }) => !detail)
      .flatMap((table) => tableLines(table, section.title));
    const checks = section.checks.map(({ label, passed }) => `${passed ? 'Checked' : 'FAILED'}: ${label}.`);
    if (tables.length + checks.length === 0) continue;
    lines.push('', section.title, ...[...tables, ...checks].map((line) => `  ${line}`));
  }
  if (result.warnings.length > 0) lines.push('', ...result.warnings.map((warning) => `Warning: ${warning}`));
  return printable(lines.join('\n'));
}
