import {
  interpolateCividis,
  interpolateInferno,
  interpolateRdBu,
  interpolateViridis,
  schemeTableau10,
} from 'd3-scale-chromatic';
import type { Field } from '../results.ts';

const RAMP_LENGTH = 256;

/** Grey, for places where a field does not exist. */
export const NO_VALUE = [200, 200, 200, 255];

export const COLOUR_MAPS = {
  Viridis: interpolateViridis,
  Inferno: interpolateInferno,
  Cividis: interpolateCividis,
  'Blue to red': (share: number) => interpolateRdBu(1 - share),
};

export type ColourMap = keyof typeof COLOUR_MAPS;

/** CSS colours from low to high. */
export function rampOf(map: ColourMap): string[] {
  return Array.from({ length: RAMP_LENGTH }, (_, i) => COLOUR_MAPS[map](i / (RAMP_LENGTH - 1)));
}

export function categoryColour(index: number): string {
  return schemeTableau10[index % schemeTableau10.length];
}

/** RGBA bytes for a field's categories, or else for a ramp. */
export function paletteOf(
  { categories, colours }: Pick<Field, 'categories' | 'colours'>,
  map: ColourMap,
): Uint8Array {
  return toBytes(colours?.each ?? categories?.map((_, i) => categoryColour(i)) ?? rampOf(map));
}

/** Opaque RGBA bytes for each colour written as #rrggbb or rgb(r, g, b). */
function toBytes(colours: readonly string[]): Uint8Array {
  const channels = (colour: string) =>
    colour.startsWith('#')
      ? colour.match(/\w\w/g)!.map((pair) => Number.parseInt(pair, 16))
      : colour.match(/\d+/g)!.map(Number);
  return Uint8Array.from(colours.flatMap((colour) => [...channels(colour), 255]));
}

/** Values with the colours they are drawn in. A category's value is its index in the palette. */
export interface Colouring {
  values: ArrayLike<number>;
  palette: Uint8Array;
  /** The values at the two ends of the palette. */
  range: [number, number];
}

/** The offset of a value's colour in the palette. */
export function paletteOffset({ palette, range: [low, high] }: Colouring, value: number): number {
  const share = high > low ? Math.min(1, Math.max(0, (value - low) / (high - low))) : 0.5;
  return 4 * Math.round(share * (palette.length / 4 - 1));
}
