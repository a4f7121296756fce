import { decode } from '@msgpack/msgpack';
import * as z from 'zod';
import { InputError } from '../../solvers/errors.ts';
import { ARRAY_TYPES, type NumberArray, type Result } from '../../solvers/results.ts';
import { detachArrays, referencesIn } from '../arrays.ts';
import { typeOf } from '../formats/binary.ts';
import { packBlob, type PackedBlob } from './blobs.ts';
import type { StoredArray } from './records.ts';

const list = z.array(z.unknown());
const items = z.array(z.object({ key: z.string() }));
const outline = z.object({
  converged: z.boolean(),
  warnings: z.array(z.string()),
  quantities: items,
  tables: items,
  curves: items,
  checks: list,
  datasets: z.array(z.object({ domain: z.object({}), frames: list })),
});

const isReference = ({ array, type }: StoredArray) =>
  typeof array === 'string' && Object.hasOwn(ARRAY_TYPES, type);

/** Checks the outline, on which all that reads a result relies. */
export function decodeResult(bytes: Uint8Array, run: number): Result<StoredArray> {
  try {
    const result = decode(bytes, { maxArrayLength: bytes.length }) as Result<StoredArray>;
    if (outline.safeParse(result).success && referencesIn(result).every(isReference)) return result;
  } catch {
    // It is no MessagePack, or nested without end.
  }
  throw new InputError(`The project is damaged: the results of run ${run} cannot be read.`);
}

export async function packResult(
  result: Result,
): Promise<{ blobs: PackedBlob[]; stored: Result<StoredArray> }> {
  const arrays = new Set<NumberArray>();
  detachArrays(result, (array) => arrays.add(array).size);
  const packed = new Map(
    await Promise.all([...arrays].map(async (array) => [array, await packBlob(array)] as const)),
  );
  const stored = detachArrays(result, (array) => ({ array: packed.get(array)!.hash, type: typeOf(array) }));
  return { blobs: [...packed.values()], stored };
}
