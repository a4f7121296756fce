// Bounds-checked access to numbers in files. Weft runs on little-endian machines only.
import { inflateSync } from 'node:zlib';
import { InputError, messageOf } from '../../solvers/errors.ts';
import { ARRAY_TYPES, type ArrayType, type NumberArray } from '../../solvers/results.ts';

export type StoredType = ArrayType | 'int64' | 'uint64';

export function isStoredType(name: string): name is StoredType {
  return Object.hasOwn(ARRAY_TYPES, name) || name === 'int64' || name === 'uint64';
}

export function typeOf(array: NumberArray): ArrayType {
  return (Object.keys(ARRAY_TYPES) as ArrayType[]).find((type) => array instanceof ARRAY_TYPES[type])!;
}

export function widthOf(type: StoredType): number {
  return type === 'int64' || type === 'uint64' ? 8 : ARRAY_TYPES[type].BYTES_PER_ELEMENT;
}

export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

export function slice(bytes: Uint8Array, start: number, length: number): Buffer {
  if (!(start >= 0 && length >= 0 && start + length <= bytes.length)) {
    throw new InputError(
      `is cut short or damaged: it has ${bytes.length} bytes, and ${start + length} are needed.`,
    );
  }
  return bytesOf(bytes).subarray(start, start + length);
}

/** A copy of the bytes as numbers. 64-bit integers become f64, which holds them up to 2^53. */
export function toNumbers(bytes: Uint8Array, type: StoredType, bigEndian = false): NumberArray {
  const width = widthOf(type);
  if (bytes.length % width !== 0)
    throw new InputError(`is damaged: ${bytes.length} bytes are no array of ${type}.`);
  const copy = new Uint8Array(bytes);
  if (bigEndian && width > 1) bytesOf(copy)[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
  if (type !== 'int64' && type !== 'uint64') return new ARRAY_TYPES[type](copy.buffer);
  const low = new Uint32Array(copy.buffer);
  const high = type === 'int64' ? new Int32Array(copy.buffer) : low;
  const values = new Float64Array(copy.buffer);
  for (let i = 0; i < values.length; i++) values[i] = high[2 * i + 1] * 2 ** 32 + low[2 * i];
  return values;
}

/** Deflate packs no tighter than this. */
export const DEFLATE_RATIO = 1040;

/** Refuses a header's claim that cannot be true, before anything is allocated for it. */
export function requireRoom(fileBytes: number, leastBytes: number, claim: string): void {
  if (leastBytes > fileBytes)
    throw new InputError(`is cut short or damaged: its ${fileBytes} bytes cannot hold ${claim}.`);
}

type Unpack = (data: Uint8Array, options: { maxOutputLength: number }) => Buffer;

/** Unpacks to at most `most` bytes, so that a small file cannot claim all memory. */
export function decompress(data: Uint8Array, most: number, unpack: Unpack = inflateSync): Buffer {
  try {
    return unpack(data, { maxOutputLength: Math.max(1, most) });
  } catch (error) {
    throw new InputError(`has damaged compressed data (${messageOf(error)}).`);
  }
}
