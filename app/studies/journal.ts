// The finished cases of a study, kept so that it can resume.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import type { CaseRecord } from '../../solvers/studies/case.ts';
import { wantedOf } from '../../solvers/studies/study.ts';
import { causeOf } from '../files.ts';
import { isFound } from '../links/places.ts';
import type { LoadedModel } from '../model/load.ts';
import { VERSION } from '../version.ts';

export type Entry = [key: string, record: CaseRecord];

export interface Journal {
  read(): Entry[];
  add(entries: Entry[]): void;
  /** Called with the keys that a finished study has used. */
  prune?(used: Set<string>): void;
}

/** Another try would end the same way. A crash or a lack of memory may not. */
export function isFinal({ status }: { status: string }): boolean {
  return ['done', 'refused', 'unconverged', 'check failed', 'failed'].includes(status);
}

/** A case is known by all that decides its result, so a study with other values still finds those it shares. */
export function caseKeys({ document, model, files }: LoadedModel): (point: number[]) => string {
  const { settings, inputs } = model.study!;
  const ownFile =
    settings.type === 'table' ? settings.file : settings.type === 'calibration' && settings.curve?.file;
  const places = inputs.map(({ files: holders, path }) => [holders, path]);
  const data = { ...document.data(), study: undefined, title: undefined };
  const shared = createHash('sha256').update(JSON.stringify([VERSION, data, places, wantedOf(settings)]));
  for (const name of [...files.keys()].sort())
    if (name !== ownFile && !isFound(name))
      shared.update(`${name} ${files.get(name)!.length}`).update(files.get(name)!);
  return (point) => shared.copy().update(String(point)).digest('hex').slice(0, 32);
}

/** JSON has no numbers that are not finite. */
const SPECIAL = 'not finite';

export function recordText(value: unknown): string {
  return JSON.stringify(value, (_, own: unknown) =>
    typeof own === 'number' && !Number.isFinite(own) ? { [SPECIAL]: String(own) } : own,
  );
}

export function readRecord<Value>(text: string): Value {
  if (!text.includes(SPECIAL)) return JSON.parse(text) as Value;
  return JSON.parse(text, (_, own) => (own?.[SPECIAL] ? Number(own[SPECIAL]) : own)) as Value;
}

/** Nothing for one that is damaged, or was cut short by the end of its writer: that case runs again. */
export function intactEntry(read: () => Entry): Entry[] {
  try {
    const entry = read();
    return Array.isArray(entry[1].outputs) ? [entry] : [];
  } catch {
    return [];
  }
}

/** A line for each case. */
export function fileJournal(path: string): Journal {
  const entryOf = (line: string) => intactEntry(() => readRecord(line));
  return {
    read: () =>
      existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean).flatMap(entryOf) : [],
    add(entries) {
      try {
        appendFileSync(path, `\n${entries.map(recordText).join('\n')}`, { flush: true });
      } catch (error) {
        throw new Error(`"${path}" cannot be written: ${causeOf(error)}.`, { cause: error });
      }
    },
  };
}
