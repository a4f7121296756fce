// The XML container that .vti and .vtu share, with its ascii, base64 and appended encodings.
import { XMLParser } from 'fast-xml-parser';
import { InputError, messageOf } from '../../../solvers/errors.ts';
import type { NumberArray } from '../../../solvers/results.ts';
import {
  DEFLATE_RATIO,
  bytesOf,
  decompress,
  isStoredType,
  requireRoom,
  slice,
  toNumbers,
  widthOf,
  type StoredType,
} from '../binary.ts';
import { decodeText } from '../text.ts';

export interface XmlElement {
  attributes: Partial<Record<string, string>>;
  text: string;
  children(name: string): XmlElement[];
}

function wrap(node: unknown): XmlElement {
  const fields = (typeof node === 'object' ? node : { '#text': node }) as Record<string, unknown>;
  return {
    attributes: (fields['@'] ?? {}) as XmlElement['attributes'],
    text: String(fields['#text'] ?? ''),
    children: (name) => (Object.hasOwn(fields, name) ? [fields[name]].flat().map(wrap) : []),
  };
}

export function numbersIn(text: string | undefined): number[] {
  return text?.match(/\S+/g)?.map(Number) ?? [];
}

/** Hands out the bytes of an array in order. */
type Take = (length: number) => Uint8Array;

function rawSource(data: Uint8Array, at: number): Take {
  return (length) => slice(data, (at += length) - length, length);
}

/** Header and data may be encoded together or apart, so padding can fall in the middle. */
function base64Source(data: Buffer, at: number): Take {
  let spare: Buffer = Buffer.alloc(0);
  return (length) => {
    const parts = [spare];
    for (let held = spare.length; held < length; held += parts[parts.length - 1].length) {
      const wanted = data.subarray(at, at + 4 * Math.ceil((length - held) / 3));
      const padding = wanted.indexOf('=');
      const group = padding < 0 ? wanted : wanted.subarray(0, 4 * Math.floor(padding / 4) + 4);
      if (group.length === 0) throw new InputError('is cut short: an array ends early.');
      at += group.length;
      parts.push(Buffer.from(group.toString('latin1'), 'base64'));
    }
    const all = Buffer.concat(parts);
    spare = all.subarray(length);
    return all.subarray(0, length);
  };
}

export class VtkXml {
  /** The element named by the file's type, such as ImageData. */
  readonly dataset: XmlElement;
  private readonly settings: XmlElement['attributes'];
  private readonly appended?: { data: Buffer; raw: boolean };
  private readonly fileBytes: number;

  constructor(bytes: Uint8Array, type: string) {
    const buffer = bytesOf(bytes);
    const appendedAt = buffer.indexOf('<AppendedData');
    let { text } = decodeText(appendedAt < 0 ? buffer : buffer.subarray(0, appendedAt));
    if (appendedAt >= 0) {
      const start = buffer.indexOf('_', appendedAt) + 1;
      this.appended = {
        data: buffer.subarray(start),
        raw: buffer.subarray(appendedAt, start).includes('raw'),
      };
      text += '</VTKFile>';
    }
    if (text.includes('<!DOCTYPE')) throw new InputError('has a DOCTYPE, which VTK files do not use.');
    let file: XmlElement | undefined;
    try {
      const options = {
        ignoreAttributes: false,
        attributesGroupName: '@',
        attributeNamePrefix: '',
        parseTagValue: false,
      };
      [file] = wrap(new XMLParser(options).parse(text)).children('VTKFile');
    } catch (error) {
      throw new InputError(`is not well-formed XML (${messageOf(error).slice(0, 100)}).`);
    }
    const dataset = file?.children(type)[0];
    if (!file || !dataset)
      throw new InputError(`holds ${file?.attributes.type ?? 'no VTK data'}, but ${type} is needed.`);
    this.dataset = dataset;
    this.settings = file.attributes;
    this.fileBytes = bytes.length;
  }

  /** The `count` values of a DataArray element. */
  read(array: XmlElement, count: number): NumberArray {
    const { Name: name = '', format, offset } = array.attributes;
    const type = (array.attributes.type ?? '').toLowerCase();
    if (!isStoredType(type))
      throw new InputError(`has the array "${name}" of the unsupported type "${type}".`);
    let values: NumberArray;
    if (format === 'ascii') {
      values = (type === 'float32' ? Float32Array : Float64Array).from(numbersIn(array.text));
    } else if (format === 'binary') {
      values = this.decode(
        base64Source(Buffer.from(array.text.replace(/\s/g, ''), 'latin1'), 0),
        type,
        count,
      );
    } else if (format === 'appended' && this.appended && Number(offset) >= 0) {
      const source = this.appended.raw ? rawSource : base64Source;
      values = this.decode(source(this.appended.data, Number(offset)), type, count);
    } else {
      throw new InputError(`has no data for the array "${name}" in the format "${format}".`);
    }
    if (values.length !== count)
      throw new InputError(`has ${values.length} values in "${name}", but ${count} are needed.`);
    return values;
  }

  private decode(take: Take, type: StoredType, count: number): NumberArray {
    const { compressor, byte_order: byteOrder, header_type: headerType } = this.settings;
    const bigEndian = byteOrder === 'BigEndian';
    const word = headerType === 'UInt64' ? 'uint64' : 'uint32';
    const words = (length: number) => toNumbers(take(length * widthOf(word)), word, bigEndian);
    if (!compressor) return toNumbers(take(words(1)[0]), type, bigEndian);
    if (compressor !== 'vtkZLibDataCompressor') {
      throw new InputError(`uses the ${compressor}. Save it uncompressed or with ZLib.`);
    }
    const [blocks] = words(1);
    // The third word, the size of a partial last block, follows from the data.
    const [blockBytes] = words(2);
    let left = count * widthOf(type);
    requireRoom(this.fileBytes, left / DEFLATE_RATIO, `${count} values`);
    const parts = Array.from(words(blocks), (length) => {
      const part = decompress(take(length), Math.min(blockBytes, left));
      left -= part.length;
      return part;
    });
    return toNumbers(Buffer.concat(parts), type, bigEndian);
  }
}
