import { decode } from '@msgpack/msgpack';
import * as z from 'zod';
import { InputError } from '../../solvers/errors.ts';
import { ARRAY_TYPES, type Result } from '../../solvers/results.ts';
import { referencesIn } from '../arrays.ts';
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
