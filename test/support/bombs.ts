// Small files that claim, or unfold to, more than any memory holds.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { constants, crc32, deflateRawSync, deflateSync } from 'node:zlib';
import { readImage } from '../../app/formats/image/index.ts';
import { readMeshFile } from '../../app/formats/mesh/index.ts';
import { readMaterialTable } from '../../app/materials/table.ts';
import { addFromDisk, loadModelFile } from '../../app/model/load.ts';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** A zlib stream of a thousand megabytes of zeros, without its end. */
function zeros() {
  const megabyte = deflateRawSync(Buffer.alloc(1e6), { finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([Buffer.of(0x78, 0x9c), ...Array(1000).fill(megabyte)]);
}

export function png(width, height, data, bits = 8) {
  const chunk = (name, content) => {
    const body = Buffer.concat([Buffer.from(name), content]);
    return [words(content.length).swap32(), body, words(crc32(body)).swap32()];
  };
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    ...chunk('IHDR', Buffer.concat([words(width, height).swap32(), Buffer.of(bits, 0, 0, 0, 0)])),
    ...chunk('IDAT', data),
    ...chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** All pages have the same data. A tag's value is a number, or a count of numbers that start at the data. */
function tiff(tags, data, pages = 1) {
  const place = tags[322] ? { 324: 8, 325: data.length } : { 273: 8, 279: data.length };
  const entries = Object.entries({ 258: 8, ...place, ...tags }).map(([tag, value]) =>
    words(Number(tag) + (4 << 16), value.count ?? 1, value.count ? 8 : value),
  );
  const table = Buffer.concat([Buffer.of(entries.length, 0), ...entries]);
  const at = (page) => (page < pages ? 8 + data.length + page * (table.length + 4) : 0);
  const directories = Array.from({ length: pages }, (_, page) => [table, words(at(page + 1))]);
  return Buffer.concat([Buffer.from('II*\0'), words(at(0)), data, ...directories.flat()]);
}

function npy(shape) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape})}`;
  return Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1');
}

function vtk(type, piece, data = zeros()) {
  const head = `<VTKFile type="${type}" compressor="vtkZLibDataCompressor"><${type}>${piece}</${type}>`;
  return Buffer.concat([
    Buffer.from(`${head}<AppendedData encoding="raw">_`),
    words(1, 2e9, 0, data.length),
    data,
  ]);
}

const ARRAY = '<DataArray type="Float64" Name="a" format="appended" offset="0"/>';
const vti = (edge, data) =>
  vtk('ImageData', `<Piece Extent="${`0 ${edge} `.repeat(3)}"><CellData>${ARRAY}</CellData></Piece>`, data);

const aliases = (first, next) =>
  `a0: &a0 ${first}\n${lines(30, (i) => `a${i + 1}: &a${i + 1} ${next(`*a${i}`)}`)}`;
const NODES = lines(20_000, (i) => `${i + 1}, 0, 0, ${i}`);

/** What each is, its files with the one to open first, and what it is refused with. */
export const BOMBS = [
  [
    'a PNG of 2³¹ pixels along an edge',
    () => ({ 'a.png': png(2 ** 31, 2 ** 31, deflateSync('')) }),
    /limits/,
  ],
  ['a PNG that unpacks to more than its size', () => ({ 'a.png': png(9, 9, zeros()) }), /compressed/],
  ['a PNG that unpacks to less than its size', () => ({ 'a.png': png(32_000, 32_000, zeros()) }), /limit/],
  [
    'a TIFF without its samples',
    () => ({ 'a.tif': tiff({ 256: 32_768, 257: 32_768, 258: 64, 259: 5 }, words(0)) }),
    /cannot hold/,
  ],
  [
    'a TIFF that unpacks to more than its size',
    () => ({ 'a.tif': tiff({ 256: 9, 257: 9, 259: 8 }, zeros()) }),
    /compressed/,
  ],
  [
    'TIFF pages that share one strip',
    () => ({
      'a.tif': tiff({ 256: 1024, 257: 1024, 258: 64, 259: 8 }, deflateSync(Buffer.alloc(2 ** 23)), 1024),
    }),
    /cannot hold/,
  ],
  [
    'TIFF pixels in vast tiles',
    () => ({
      'a.tif': tiff(
        { 256: 1, 257: 1, 259: 8, 322: 4096, 323: 4096 },
        deflateSync(Buffer.alloc(2 ** 24)),
        900,
      ),
    }),
    /cannot hold/,
  ],
  [
    'TIFF pages that share one vast tag',
    () => ({ 'a.tif': tiff({ 254: { count: 50_000 }, 256: 1, 257: 1 }, Buffer.alloc(2e5), 3000) }),
    /over and over/,
  ],
  ['an array without its samples', () => ({ 'a.npy': npy('1024, 1024, 1024') }), /cut short/],
  ['a .vti without its samples', () => ({ 'a.vti': vti(1024, deflateSync('')) }), /cannot hold/],
  ['a .vti that unpacks to less than its size', () => ({ 'a.vti': vti(1024) }), /cannot hold/],
  ['a .vti that unpacks to more than its size', () => ({ 'a.vti': vti(9) }), /compressed/],
  [
    'a .vtu of 40 million equal points',
    () => ({
      'a.vtu': vtk(
        'UnstructuredGrid',
        `<Piece NumberOfPoints="41666667" NumberOfCells="1"><Points>${ARRAY}</Points></Piece>`,
      ),
    }),
    /cannot hold/,
  ],
  [
    'XML entities',
    () => ({
      'a.vtu': `<!DOCTYPE a [${lines(30, (i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`)}]><a>&e30;</a>`,
    }),
    /DOCTYPE/,
  ],
  ['deep XML', () => ({ 'a.vtu': '<a>'.repeat(1e5) }), /XML/],
  [
    'a .msh of 10¹⁸ nodes',
    () => ({ 'a.msh': '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 1e18 1 1e18\n3 1 0 1e18\n1' }),
    /cut short/,
  ],
  [
    'a cycle of includes',
    () => ({ 'a.inp': '*INCLUDE, INPUT=b.inp', 'b.inp': '*INCLUDE, INPUT=./a.inp' }),
    /include itself/,
  ],
  [
    'includes that multiply',
    () => ({
      'a.inp': '*INCLUDE, INPUT=b.inp\n'.repeat(99),
      'b.inp': '*INCLUDE, INPUT=c.inp\n'.repeat(99),
      'c.inp': `*NODE\n${NODES}`,
    }),
    /limit/,
  ],
  [
    'instances that multiply',
    () => ({
      'a.inp': `*PART, NAME=P\n*NODE\n${NODES}\n*END PART\n${lines(900, (i) => `*INSTANCE, NAME=I${i}, PART=P\n*END INSTANCE`)}`,
    }),
    /limit/,
  ],
  ['an element of 300,000 nodes', () => ({ 'a.inp': `*ELEMENT, TYPE=C3D8\n${'1,'.repeat(3e5)}` }), /no node/],
  ['aliases of numbers', () => ({ 'a.yaml': aliases('1', (alias) => `[${alias}, ${alias}]`) }), /aliases/],
  [
    'aliases of empty lists',
    () => ({ 'a.yaml': aliases('[]', (alias) => `[${alias}, ${alias}]`) }),
    /aliases/,
  ],
  [
    'merged aliases',
    () => ({ 'a.yaml': aliases('{}', (alias) => `{ <<: [${alias}, ${alias}] }`) }),
    /aliases/,
  ],
  [
    'aliases of a long text',
    () => ({ 'a.yaml': `a: &a ${'x'.repeat(5e5)}\nb: [${'*a, '.repeat(5000)}]` }),
    /aliases/,
  ],
  ['deep lists without brackets', () => ({ 'a.yaml': `a:\n${'- '.repeat(1e5)}1` }), /nested/],
  [
    'deep brackets behind a comment',
    () => ({ 'a.yaml': `a: ${`${'['.repeat(50)} #${']'.repeat(50)}\n `.repeat(2000)}` }),
    /nested/,
  ],
  [
    'a model linked to itself',
    () => ({ 'a.yaml': 'materials: { a: { from: { model: ./a.yaml } } }' }),
    /cycle/,
  ],
  [
    'aliases in a cell of a table',
    () => ({
      'a.csv': `name;alpha\na;{ ${aliases('[]', (alias) => `[${alias}, ${alias}]`).replaceAll('\n', ', ')} }`,
    }),
    /not a list/,
  ],
  ['a heading of 200,000 blanks', () => ({ 'a.csv': `a${' '.repeat(2e5)}b` }), /no header/],
];

/** Reads a file of any kind, with no limit but the reader's own. */
export function openFile(path) {
  if (path.endsWith('.yaml')) return loadModelFile(path);
  if (path.endsWith('.csv')) return readMaterialTable(readFileSync(path));
  const [file, files] = [basename(path), new Map()];
  addFromDisk(files, file, path);
  if (/\.(msh|inp|vtu)$/.test(file)) return readMeshFile(file, files);
  return readImage({ type: 'image', file }, files, 'mm', () => {});
}

/** Returns the path of the first file. */
export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return join(folder, Object.keys(files)[0]);
}
