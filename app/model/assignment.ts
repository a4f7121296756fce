import { parseDocument } from 'yaml';
import { InputError, atField } from '../../solvers/errors.ts';

type Holder = Record<string, unknown>;

function keysOf(holder: unknown, words: string[]): string[] {
  if (words.length === 0) return [];
  const has = (key: string) => typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key);
  // A key may itself hold dots, as the grey range 0..127 does.
  const length = words.findIndex((_, i) => has(words.slice(0, i + 1).join('.'))) + 1 || 1;
  const key = words.slice(0, length).join('.');
  return [key, ...keysOf(has(key) ? (holder as Holder)[key] : undefined, words.slice(length))];
}

/** The keys of "materials.epoxy.E". A list entry is "spacing.0" or "spacing[0]". */
export function pathIn(data: Holder, place: string): string[] {
  const dotted = place.trim().replace(/\[(\d+)\]/g, '.$1');
  return keysOf(data, dotted.split('.'));
}

export function assign(holder: Holder, [key, ...rest]: string[], value: unknown): void {
  if (
    key === '__proto__' ||
    (Array.isArray(holder) && !(/^\d+$/.test(key) && Number(key) <= holder.length))
  ) {
    throw new InputError(`there is no entry "${key}".`);
  }
  if (rest.length === 0) {
    holder[key] = value;
    return;
  }
  const inner = Object.hasOwn(holder, key) ? holder[key] : (holder[key] = {});
  if (typeof inner !== 'object' || inner === null) throw new InputError(`"${key}" is a single value.`);
  assign(inner as Holder, rest, value);
}

/** Applies "materials.epoxy.E=4 GPa", and returns the top-level key that changed. The value is YAML. */
export function applyAssignment(data: Holder, assignment: string): string {
  const [, place, written] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (!place) throw new InputError(`--set ${assignment} is not path=value.`);
  const value = parseDocument(written, { logLevel: 'silent' });
  if (value.errors.length > 0)
    throw new InputError(`--set ${assignment} has a value that is not valid YAML.`);
  const path = pathIn(data, place);
  atField([], () => assign(data, path, value.toJS()), `--set ${assignment}: `);
  return path[0];
}
