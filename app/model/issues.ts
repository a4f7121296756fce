// The schema library's findings, in an engineer's words.
import type * as z from 'zod';
import type { Path } from '../../solvers/errors.ts';
import { valueAt } from '../../solvers/model/path.ts';
import { formatList } from '../../solvers/model/format.ts';
import { suggest } from '../../solvers/model/schema.ts';
import type { Problem } from '../../solvers/model/problem.ts';

type Issue = z.core.$ZodIssue;

const KINDS: Partial<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'a set of keys',
  record: 'a set of keys',
};

function show(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 60)}...` : text;
}

/** The kinds of value that a branch of a union wanted, if it failed only for being given another kind. */
function wantedKinds(issues: Issue[]): string[] | undefined {
  const [issue] = issues;
  if (issue.path.length > 0) return undefined;
  if (issue.code === 'invalid_type') return [KINDS[issue.expected] ?? issue.expected];
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return undefined;
  const kinds = issue.errors.map(wantedKinds);
  return kinds.every((kind) => kind !== undefined) ? kinds.flat() : undefined;
}

function wrongKind(value: unknown, kinds: string[]): string {
  if (value === undefined) return 'is missing.';
  const wanted = formatList([...new Set(kinds)], 'or');
  return `${value === null ? 'is empty' : `is ${show(value)}`}, but ${wanted} is needed.`;
}

export function notAChoice(value: unknown, choices: string[]): string {
  if (value === undefined) return `is missing. Give ${formatList(choices, 'or', 40)}.`;
  // Only a number's text can be among the choices and still be refused.
  if (typeof value === 'string' && choices.includes(value))
    return `${show(value)} is text. Write it without quotes.`;
  return `${show(value)} is not supported.${suggest(String(value), choices)}`;
}

function explain(issue: Issue, base: Path, data: unknown): Problem[] {
  const path = [...base, ...(issue.path as Path)];
  const value = valueAt(data, path);
  const problem = (message: string) => [{ path, message }];
  switch (issue.code) {
    case 'unrecognized_keys':
      return [{ path: [...path, issue.keys[0]], message: issue.message }];
    case 'invalid_type':
      return problem(wrongKind(value, [KINDS[issue.expected] ?? issue.expected]));
    case 'invalid_value':
      return problem(notAChoice(value, issue.values.map(String)));
    case 'too_small':
      return problem(
        `${show(value)} must ${issue.origin === 'number' ? 'be' : 'have a length of'} at least ${issue.minimum}.`,
      );
    case 'too_big':
      return problem(
        `${show(value)} must ${issue.origin === 'number' ? 'be' : 'have a length of'} at most ${issue.maximum}.`,
      );
    case 'invalid_union': {
      if (issue.errors.length === 0) {
        return problem(notAChoice(value, ((issue as { options?: unknown[] }).options ?? []).map(String)));
      }
      // The branch that the value's own shape points to knows what is wrong with it.
      const shaped = issue.errors.filter((issues) => !wantedKinds(issues));
      const fitting = shaped.find((issues) =>
        issues.every((inner) => !wantedKinds([{ ...inner, path: [] }])),
      );
      const branch = fitting ?? shaped[0];
      if (branch) return branch.flatMap((inner) => explain(inner, path, data));
      return problem(wrongKind(value, wantedKinds([{ ...issue, path: [] }]) ?? []));
    }
    default:
      return problem(issue.message);
  }
}

/** A misspelt key also makes the right one go missing, so unknown keys come first. */
export function explainIssues(issues: Issue[], data: unknown): Problem[] {
  const unknownFirst = issues.toSorted(
    (a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'),
  );
  return unknownFirst.flatMap((issue) => explain(issue, [], data));
}
