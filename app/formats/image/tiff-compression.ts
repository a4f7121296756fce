import { zstdDecompressSync } from 'node:zlib';
import { InputError } from '../../../solvers/errors.ts';
import { DEFLATE_RATIO, decompress } from '../binary.ts';

const CLEAR = 256;
const END = 257;

/** TIFF's LZW: codes of 9 to 12 bits, high bit first, widening one code early. */
function unpackLzw(data: Uint8Array, most: number): Uint8Array {
  const output = new Uint8Array(most);
  // Every table entry is a stretch of what has been written already.
  const starts = new Int32Array(4096);
  const lengths = new Int32Array(4096);
  let written = 0;
  let next = END + 1;
  let bit = 0;
  while (written < most) {
    const width = Math.min(12, 32 - Math.clz32(next));
    if (bit + width > 8 * data.length) break;
    const at = Math.floor(bit / 8);
    const window = (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
    const code = (window >> (24 - (bit % 8) - width)) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      next = END + 1;
      continue;
    }
    if (code >= next) throw new InputError('has damaged LZW data.');
    const start = written;
    if (code < CLEAR) output[written++] = code;
    else
      for (let i = 0; i < lengths[code] && written < most; i++) output[written++] = output[starts[code] + i];
    if (next < 4096) {
      starts[next] = start;
      lengths[next++] = written - start + 1;
    }
  }
  return output.subarray(0, written);
}

function unpackBits(data: Uint8Array, most: number): Uint8Array {
  const output = new Uint8Array(most);
  let written = 0;
  for (let at = 0; at + 1 < data.length && written < most;) {
    const header = data[at++];
    if (header < 128) {
      const literal = data.subarray(at, at + Math.min(header + 1, most - written));
      output.set(literal, written);
      written += literal.length;
      at += header + 1;
    } else if (header > 128) {
      output.fill(data[at++], written, written + 257 - header);
      written += 257 - header;
    }
  }
  return output.subarray(0, written);
}

const REFUSED: Partial<Record<number, string>> = {
  2: 'CCITT',
  3: 'CCITT fax',
  4: 'CCITT fax',
  6: 'JPEG',
  7: 'JPEG',
  34712: 'JPEG 2000',
  34925: 'LZMA',
};

/** The most bytes that one byte can unpack to. */
export function bestRatio(compression: number): number {
  return (
    { 1: 1, 5: 4096, 8: DEFLATE_RATIO, 32946: DEFLATE_RATIO, 32773: 64, 50000: 32768 }[compression] ??
    Infinity
  );
}

export function unpackTiffBlock(compression: number, data: Uint8Array, most: number): Uint8Array {
  if (compression === 1) return data;
  if (compression === 5) return unpackLzw(data, most);
  if (compression === 8 || compression === 32946) return decompress(data, most);
  if (compression === 32773) return unpackBits(data, most);
  if (compression === 50000) return decompress(data, most, zstdDecompressSync);
  const name = REFUSED[compression] ?? `number ${compression}`;
  throw new InputError(
    `uses the compression ${name}. Save it uncompressed, or with LZW, Deflate, PackBits or Zstandard.`,
  );
}
