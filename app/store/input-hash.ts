// What tells whether a run is still that of its model.
import { createHash } from 'node:crypto';
import { isFound } from '../links/places.ts';
import type { LoadedModel } from '../model/load.ts';

export type FileHashes = [name: string, hash: string][];

export const hashOf = (content: string | Uint8Array) => createHash('sha256').update(content).digest('hex');

/** What linked models have found follows from their input, and so is left out. */
export function inputHash(text: string, files: FileHashes): string {
  const sorted = files.filter(([name]) => !isFound(name)).sort(([a], [b]) => (a < b ? -1 : 1));
  return hashOf(JSON.stringify([text, sorted]));
}

export function hashInput({ document, files }: LoadedModel): string {
  return inputHash(
    document.text,
    [...files].map(([name, bytes]) => [name, hashOf(bytes)]),
  );
}
