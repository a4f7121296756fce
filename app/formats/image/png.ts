import { crc32 } from 'node:zlib';
import { PNG } from 'pngjs';
import { InputError, messageOf } from '../../../solvers/errors.ts';
import { decompress, slice } from '../binary.ts';
import { channelsToGrey, type AcceptSize, type Scan } from './scan.ts';

const INDEXED = 3;
/** The decoder takes up to 16 bytes for each. */
const MOST_PIXELS = 2 ** 28;

export function isPng(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(1, 4)) === 'PNG';
}

/** The decoder hands out colours. A coloured palette is a look-up table over labels, so make it show them. */
function showIndices(chunk: Buffer): Buffer {
  const copy = Buffer.from(chunk);
  const palette = copy.subarray(8, -4);
  if (palette.every((value, i) => value === palette[i - (i % 3)])) return chunk;
  palette.forEach((_, i) => (palette[i] = Math.floor(i / 3)));
  copy.writeUInt32BE(crc32(copy.subarray(4, -4)), copy.length - 4);
  return copy;
}

export function readPng(bytes: Uint8Array, accept: AcceptSize): Scan {
  const header = slice(bytes, 0, 33);
  const [width, height] = [header.readUInt32BE(16), header.readUInt32BE(20)];
  accept([width, height, 1]);
  if (width * height > MOST_PIXELS)
    throw new InputError(
      `has ${width} x ${height} pixels, and the limit for a PNG is 16384². Save it as TIFF.`,
    );
  const indexed = header[25] === INDEXED;
  const kept = [header];
  const compressed: Buffer[] = [];
  for (let at = header.length, name = ''; name !== 'IEND';) {
    const chunk = slice(bytes, at, slice(bytes, at, 4).readUInt32BE() + 12);
    at += chunk.length;
    name = chunk.toString('latin1', 4, 8);
    if (name === 'acTL') throw new InputError('is an animated PNG. Save its frames as a folder of slices.');
    if (name === 'IDAT') compressed.push(chunk.subarray(8, -4));
    // Without the chunks for display, such as a transparent colour, every pixel keeps its value.
    if (name === 'IDAT' || name === 'IEND') kept.push(chunk);
    if (name === 'PLTE' && indexed) kept.push(showIndices(chunk));
  }
  // The decoder neither bounds interlaced data nor notices data that ends early.
  const bitsPerPixel = header[24] * ([1, 0, 3, 1, 2, 0, 4][header[25]] ?? 0);
  const plainBytes = height * (1 + Math.ceil((width * bitsPerPixel) / 8));
  slice(decompress(Buffer.concat(compressed), plainBytes + 4 * height + 16), 0, plainBytes);

  let pixels: ArrayLike<number>;
  try {
    pixels = PNG.sync.read(Buffer.concat(kept), { skipRescale: true }).data;
  } catch (error) {
    throw new InputError(`is a damaged PNG (${messageOf(error)}).`);
  }
  const values = new (header[24] === 16 ? Uint16Array : Uint8Array)(width * height);
  const hasAlpha = header[25] >= 4;
  channelsToGrey(pixels, 4, hasAlpha ? 2 ** header[24] - 1 : pixels[3], values);
  return { size: [width, height, 1], values, warnings: [] };
}
