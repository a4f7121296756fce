// The few SVG elements that figures are made of.
import { escapeXml } from '../formats/vtk/xml-writer.ts';
import type { Drawing } from './document.ts';
import { dataAddress } from './embedded.ts';

const FONT = 'DejaVu Sans';
export const FONT_SIZE = 7.5;
/** The mean width of a letter, for laying out legends. */
export const LETTER_WIDTH = 0.58 * FONT_SIZE;

type Attributes = Record<string, string | number | undefined>;

/** `inside` must be markup already. */
export function element(name: string, attributes: Attributes, inside = ''): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined
      ? []
      : ` ${key}="${typeof value === 'number' ? Number(value.toFixed(3)) : escapeXml(value)}"`,
  );
  return `<${name}${written.join('')}>${inside}</${name}>`;
}

export function label(text: string, x: number, y: number, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escapeXml(text));
}

export function clipped(text: string, width: number): string {
  const letters = [...text];
  const most = Math.floor(width / LETTER_WIDTH);
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

export function drawing(width: number, height: number, parts: string[], vector = true): Drawing {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': `${FONT}, Verdana, sans-serif`,
    'font-size': FONT_SIZE,
    fill: '#222',
  };
  return { svg: element('svg', attributes, parts.join('')), width, height, vector };
}

/** A PNG or JPEG picture, fitted into a box. */
export function bitmap(bytes: Uint8Array, width: number, height: number, align = 'xMidYMid'): string {
  return element('image', { href: dataAddress(bytes), width, height, preserveAspectRatio: `${align} meet` });
}
