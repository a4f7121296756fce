// Users' pictures: logos and saved views.
import { InputError } from '../../solvers/errors.ts';
import { readInput } from '../files.ts';
import { bytesOf } from '../formats/binary.ts';
import { isPng } from '../formats/image/png.ts';

const LARGEST_PICTURE = 30e6;
const MOST_PIXELS = 50e6;

export function pictureType(bytes: Uint8Array): 'png' | 'jpeg' | undefined {
  return isPng(bytes) ? 'png' : bytes[0] === 0xff && bytes[1] === 0xd8 ? 'jpeg' : undefined;
}

function pixelsIn(picture: Buffer): number {
  if (isPng(picture)) return picture.length < 24 ? NaN : picture.readUInt32BE(16) * picture.readUInt32BE(20);
  for (let at = 2; at + 9 <= picture.length && picture[at] === 0xff;) {
    const marker = picture[at + 1];
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) return picture.readUInt16BE(at + 5) * picture.readUInt16BE(at + 7);
    at += marker === 0xff ? 1 : 2 + picture.readUInt16BE(at + 2);
  }
  return NaN;
}

/** The typesetter is native code, and ends the whole application if it cannot have a picture's memory. */
export function requirePicture(bytes: Uint8Array, name: string): Uint8Array {
  const pixels = pictureType(bytes) ? pixelsIn(bytesOf(bytes)) : NaN;
  if (!pixels) throw new InputError(`${name} is not a PNG or JPEG picture.`);
  if (pixels > MOST_PIXELS)
    throw new InputError(`${name} has more than the limit of ${MOST_PIXELS / 1e6} million pixels.`);
  return bytes;
}

export function readPicture(path: string): Uint8Array {
  return requirePicture(readInput(path, LARGEST_PICTURE), `"${path}"`);
}

export function dataAddress(bytes: Uint8Array, type = `image/${pictureType(bytes)}`): string {
  return `data:${type};base64,${bytesOf(bytes).toString('base64')}`;
}
