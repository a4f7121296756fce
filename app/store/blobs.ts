// Files and large arrays, compressed in chunks and stored once under the SHA-256 of their content.
import type { Database } from 'better-sqlite3';
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflate, inflate } from 'node:zlib';
import { InputError } from '../../solvers/errors.ts';
import { DEFLATE_RATIO, bytesOf } from '../formats/binary.ts';
import type { FileSet } from '../formats/file-set.ts';
import type { FileHashes } from './input-hash.ts';

const CHUNK_BYTES = 1 << 22;

export interface PackedBlob {
  hash: string;
  bytes: number;
  width: number;
  chunks: Uint8Array[];
}

/** Groups the first bytes of all numbers, then the second ones and so on: like bytes compress far better. */
function shuffle(bytes: Uint8Array, width: number): Uint8Array {
  if (width === 1) return bytes;
  const output = new Uint8Array(bytes.length);
  const count = bytes.length / width;
  for (let byte = 0; byte < width; byte++) {
    const plane = byte * count;
    for (let i = 0; i < count; i++) output[plane + i] = bytes[i * width + byte];
  }
  return output;
}

/** The reverse, a word at a time where it can: this is on the way to every first picture. */
function unshuffle(bytes: Uint8Array, width: number, output: Uint8Array): void {
  const count = bytes.length / width;
  if (width < 4) {
    for (let byte = 0; byte < width; byte++)
      for (let i = 0; i < count; i++) output[i * width + byte] = bytes[byte * count + i];
    return;
  }
  const words = new Int32Array(output.buffer, output.byteOffset, bytes.length / 4);
  for (let word = 0, step = width / 4; word < step; word++) {
    for (let i = 0, at = 4 * word * count; i < count; i++, at++)
      words[i * step + word] =
        bytes[at] | (bytes[at + count] << 8) | (bytes[at + 2 * count] << 16) | (bytes[at + 3 * count] << 24);
  }
}

/** Works off the main thread chunk by chunk, so the window stays responsive. */
export async function packBlob(array: ArrayBufferView & { BYTES_PER_ELEMENT: number }): Promise<PackedBlob> {
  const bytes = bytesOf(array);
  const width = array.BYTES_PER_ELEMENT;
  const hash = createHash('sha256');
  const chunks: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const chunk = bytes.subarray(start, start + CHUNK_BYTES);
    hash.update(chunk);
    chunks.push(await promisify(deflate)(shuffle(chunk, width), { level: 1, chunkSize: 1 << 20 }));
  }
  return { hash: hash.digest('hex'), bytes: bytes.length, width, chunks };
}

export async function packFiles(files: FileSet): Promise<{ blobs: PackedBlob[]; hashes: FileHashes }> {
  const blobs: PackedBlob[] = [];
  for (const bytes of files.values()) blobs.push(await packBlob(bytes));
  return { blobs, hashes: [...files.keys()].map((name, i) => [name, blobs[i].hash]) };
}

export function insertBlob(database: Database, { hash, bytes, width, chunks }: PackedBlob): void {
  if (database.prepare('INSERT OR IGNORE INTO blobs VALUES (?, ?, ?)').run(hash, bytes, width).changes === 0)
    return;
  const insert = database.prepare('INSERT INTO blob_chunks VALUES (?, ?, ?)');
  chunks.forEach((chunk, position) => insert.run(hash, position, chunk));
}

export async function readBlob(database: Database, hash: string): Promise<Uint8Array> {
  const damaged = new InputError('The project is damaged: stored data does not match its checksum.');
  const stored = database
    .prepare<[string], { bytes: number; width: number }>('SELECT bytes, width FROM blobs WHERE hash = ?')
    .get(hash);
  if (!stored) throw new InputError('That data is no longer in the project.');
  const { bytes, width } = stored;
  const select = database.prepare<[string], Buffer>(
    'SELECT data FROM blob_chunks WHERE hash = ? ORDER BY position',
  );
  const checksum = createHash('sha256');
  const chunks = select.pluck().all(hash);
  if (![1, 2, 4, 8].includes(width) || chunks.length !== Math.ceil(bytes / CHUNK_BYTES) || bytes % width)
    throw damaged;
  if (bytes > DEFLATE_RATIO * chunks.reduce((sum, chunk) => sum + chunk.length, 0)) throw damaged;
  const output = new Uint8Array(bytes);
  for (const [i, chunk] of chunks.entries()) {
    const options = { maxOutputLength: CHUNK_BYTES, chunkSize: CHUNK_BYTES + 64 };
    const unpacked = await promisify(inflate)(chunk, options).catch(() => undefined);
    const part = output.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES);
    if (unpacked?.length !== part.length) throw damaged;
    unshuffle(unpacked, width, part);
    checksum.update(part);
  }
  if (checksum.digest('hex') !== hash) throw damaged;
  return output;
}

export function deleteUnusedBlobs(database: Database): void {
  database.exec(
    'DELETE FROM blobs WHERE hash NOT IN (SELECT hash FROM item_files UNION SELECT hash FROM run_blobs)',
  );
}
