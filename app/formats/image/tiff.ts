import { InputError } from '../../../solvers/errors.ts';
import { ARRAY_TYPES, type NumberArray } from '../../../solvers/results.ts';
import { isStoredType, requireRoom, slice, toNumbers, type StoredType } from '../binary.ts';
import { channelsToGrey, type AcceptSize, type Scan } from './scan.ts';
import { bestRatio, unpackTiffBlock } from './tiff-compression.ts';
import { describeStack } from './tiff-description.ts';
import { readTiffPages, type TiffPage } from './tiff-directory.ts';

const RGB = 2;
const PALETTE = 3;
const LARGEST_TILE = 2 ** 26;

interface Layout {
  width: number;
  height: number;
  channels: number;
  bits: number;
  type: StoredType;
}

function layoutOf(page: TiffPage): Layout {
  const bits = page('bits')[0] ?? 1;
  const channels = page('channels')[0] ?? 1;
  const photometric = page('photometric')[0] ?? 1;
  const family = ['uint', 'int', 'float'][(page('sampleFormat')[0] ?? 1) - 1];
  const type = [1, 2, 4].includes(bits) ? `${family}8` : `${family}${bits}`;
  if (!isStoredType(type)) throw new InputError(`has ${bits}-bit samples of a kind that is not supported.`);
  if (photometric > PALETTE || channels < 1 || channels > (photometric === RGB ? 4 : 2)) {
    throw new InputError(`has ${channels} channels in colour model ${photometric}. Save it as a grey image.`);
  }
  if (page('fillOrder')[0] === 2) throw new InputError('stores its bits in reverse order (FillOrder 2).');
  return { width: page('width')[0], height: page('height')[0], channels, bits, type };
}

function emptyValues(type: StoredType, length: number): NumberArray {
  return new ARRAY_TYPES[type === 'int64' || type === 'uint64' ? 'float64' : type](length);
}

function unpackNarrow(data: Uint8Array, bits: number, rows: number, rowLength: number): Uint8Array {
  const rowBytes = data.length / rows;
  return new Uint8Array(rows * rowLength).map((_, i) => {
    const bit = (i % rowLength) * bits;
    return (
      (data[Math.floor(i / rowLength) * rowBytes + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1)
    );
  });
}

/** The least that a page can take in its file. Tiles are stored whole, also where they overhang. */
function leastBytes(page: TiffPage): number {
  const { width, height, channels, bits } = layoutOf(page);
  const padded = (length: number, tile = 1) => tile * Math.ceil(length / tile);
  const pixels = padded(width, page('tileWidth')[0]) * padded(height, page('tileHeight')[0]);
  return (pixels * channels * bits) / 8 / bestRatio(page('compression')[0] ?? 1) || 0;
}

/** Decodes the strips or tiles of a page into interleaved pixels. */
function readPage(
  bytes: Uint8Array,
  page: TiffPage,
  layout: Layout,
  bigEndian: boolean,
  pixels: NumberArray,
): void {
  const { width, height, channels, bits, type } = layout;
  const tiled = page('tileWidth').length > 0;
  const blockWidth = tiled ? page('tileWidth')[0] : width;
  const blockHeight = tiled ? page('tileHeight')[0] : Math.min(page('rowsPerStrip')[0] ?? height, height);
  const offsets = page(tiled ? 'tileOffsets' : 'stripOffsets');
  const lengths = page(tiled ? 'tileBytes' : 'stripBytes');
  const planes = page('planar')[0] === 2 ? channels : 1;
  const perPixel = channels / planes;
  const across = Math.ceil(width / blockWidth);
  const perPlane = across * Math.ceil(height / blockHeight);
  if (
    !(offsets.length >= planes * perPlane && lengths.length >= offsets.length) ||
    (tiled && blockWidth * blockHeight > LARGEST_TILE)
  ) {
    throw new InputError('is damaged: its strips or tiles do not match its size.');
  }
  const compression = page('compression')[0] ?? 1;
  // Uncompressed and PackBits data is never differenced, whatever the tag says.
  const predictor = compression === 1 || compression === 32773 ? 1 : (page('predictor')[0] ?? 1);
  if (predictor !== 1 && (predictor !== 2 || type.startsWith('float') || bits < 8 || bits > 32)) {
    throw new InputError(`uses predictor ${predictor} on ${bits}-bit samples. Save it without a predictor.`);
  }
  const rowLength = blockWidth * perPixel;
  const rowBytes = Math.ceil((rowLength * bits) / 8);

  for (let block = 0; block < planes * perPlane; block++) {
    const left = (block % across) * blockWidth;
    const top = Math.floor((block % perPlane) / across) * blockHeight;
    const rows = Math.min(blockHeight, height - top);
    const packed = slice(bytes, offsets[block], lengths[block]);
    const data = slice(unpackTiffBlock(compression, packed, blockHeight * rowBytes), 0, rows * rowBytes);
    const samples = bits < 8 ? unpackNarrow(data, bits, rows, rowLength) : toNumbers(data, type, bigEndian);
    const used = Math.min(blockWidth, width - left) * perPixel;
    for (let y = 0; y < rows; y++) {
      const row = samples.subarray(y * rowLength, y * rowLength + used);
      if (predictor === 2) for (let i = perPixel; i < used; i++) row[i] += row[i - perPixel];
      const start = ((top + y) * width + left) * channels + Math.floor(block / perPlane);
      if (planes === 1) pixels.set(row, start);
      else row.forEach((value, x) => (pixels[start + x * channels] = value));
    }
  }
}

export function readTiff(bytes: Uint8Array, accept: AcceptSize): Scan {
  const { pages: all, bigEndian } = readTiffPages(bytes);
  // Bit 0 marks a thumbnail.
  const pages = all.filter((page) => !(page('subfileType')[0] & 1));
  if (pages.length === 0) throw new InputError('holds no image.');
  const layout = layoutOf(pages[0]);
  const { width, height, channels, bits, type } = layout;
  const { slices = pages.length, spacing } = describeStack(pages[0]);
  const size: Scan['size'] = [width, height, slices];
  accept(size);
  const turned = (pages[0]('orientation')[0] ?? 1) !== 1;
  const warnings = turned
    ? ['The TIFF asks to be shown turned or mirrored. Its rows were taken as stored.']
    : [];

  if (slices !== pages.length) {
    // Very large ImageJ stacks have one directory, with all slices behind the first.
    const unbroken =
      pages.length === 1 && (pages[0]('compression')[0] ?? 1) === 1 && channels === 1 && bits >= 8;
    if (!unbroken) throw new InputError(`is described as ${slices} slices, but has ${pages.length} pages.`);
    const data = slice(bytes, pages[0]('stripOffsets')[0], (width * height * slices * bits) / 8);
    return { size, values: toNumbers(data, type, bigEndian), spacing, warnings };
  }
  const least = pages.reduce((sum, page) => sum + leastBytes(page), 0);
  requireRoom(bytes.length, least, `${size.join(' x ')} voxels`);
  const values = emptyValues(type, width * height * slices);
  pages.forEach((page, z) => {
    if (JSON.stringify(layoutOf(page)) !== JSON.stringify(layout)) {
      throw new InputError(`has pages of different size or type: page ${z + 1} differs from the first.`);
    }
    const grey = values.subarray(z * width * height, (z + 1) * width * height);
    const pixels = channels === 1 ? grey : emptyValues(type, grey.length * channels);
    readPage(bytes, page, layout, bigEndian, pixels);
    if (channels > 1) channelsToGrey(pixels, channels, 2 ** bits - 1, grey);
  });
  return { size, values, spacing, warnings };
}
