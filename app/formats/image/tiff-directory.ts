// The container of TIFF 6.0 and BigTIFF. The libraries at hand either lack BigTIFF and PackBits, or apply
// the predictor before the byte order and so misread big-endian stacks.
import { InputError } from '../../../solvers/errors.ts';
import { slice, toNumbers, widthOf, type StoredType } from '../binary.ts';

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  channels: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  sampleFormat: 339,
};

const RATIONAL = 5;
const FIELD_TYPES: Partial<Record<number, StoredType>> = {
  1: 'uint8',
  2: 'uint8',
  3: 'uint16',
  4: 'uint32',
  [RATIONAL]: 'uint32',
  16: 'uint64',
};

const MOST_PAGES = 65536;
/** A page's directory is searched for each tag, so an honest file is gone through some 40 times. */
const MOST_PASSES = 100;

/** A tag's numbers, read when asked for; empty if the page lacks it. A rational is two numbers. */
export type TiffPage = (tag: keyof typeof TAGS) => ArrayLike<number>;

export function isTiff(bytes: Uint8Array): boolean {
  return /^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...bytes.subarray(0, 4)));
}

export function readTiffPages(bytes: Uint8Array): { pages: TiffPage[]; bigEndian: boolean } {
  const bigEndian = bytes[0] === 0x4d;
  let budget = MOST_PASSES * bytes.length;
  function take(at: number, length: number): Buffer {
    const part = slice(bytes, at, length);
    if ((budget -= length) < 0)
      throw new InputError('is damaged: its pages use the same bytes over and over.');
    return part;
  }
  const numbers = (at: number, type: StoredType, count = 1) =>
    toNumbers(take(at, count * widthOf(type)), type, bigEndian);
  const big = numbers(2, 'uint16')[0] === 43;
  const word = big ? 'uint64' : 'uint32';
  const wordBytes = widthOf(word);
  const entryBytes = 4 + 2 * wordBytes;

  const pages: TiffPage[] = [];
  const visited = new Set<number>();
  for (let [at] = numbers(wordBytes, word); at !== 0;) {
    if (visited.has(at)) throw new InputError('is damaged: its pages form a loop.');
    if (visited.add(at).size > MOST_PAGES) throw new InputError(`has more than ${MOST_PAGES} pages.`);
    const [count] = numbers(at, big ? 'uint64' : 'uint16');
    const first = at + (big ? 8 : 2);
    pages.push((tag) => {
      const table = take(first, count * entryBytes);
      for (let offset = 0; offset < table.length; offset += entryBytes) {
        if ((bigEndian ? table.readUInt16BE(offset) : table.readUInt16LE(offset)) !== TAGS[tag]) continue;
        const entry = first + offset;
        const [code] = numbers(entry + 2, 'uint16');
        const type = FIELD_TYPES[code];
        if (!type) throw new InputError(`is damaged: the tag ${TAGS[tag]} has the type ${code}.`);
        const length = numbers(entry + 4, word)[0] * (code === RATIONAL ? 2 : 1);
        const inline = entry + 4 + wordBytes;
        return numbers(length * widthOf(type) <= wordBytes ? inline : numbers(inline, word)[0], type, length);
      }
      return [];
    });
    [at] = numbers(first + count * entryBytes, word);
  }
  return { pages, bigEndian };
}
