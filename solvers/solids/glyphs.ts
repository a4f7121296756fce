import type { GlyphRequest } from '../preview/glyphs.ts';
import type { Load, Support } from './conditions-schema.ts';

function directionOf(load: Load): GlyphRequest['direction'] {
  if (load.type === 'pressure') return Math.sign(load.value);
  const directed =
    load.type === 'force' ||
    load.type === 'nodalForce' ||
    load.type === 'traction' ||
    load.type === 'gravity';
  return directed ? load.value : undefined;
}

/** For the picture of the input. An entry that is too incomplete to draw still counts in the labels. */
export function glyphRequestsOf(
  supports: (Support | undefined)[],
  loads: (Load | undefined)[],
): GlyphRequest[] {
  return [
    ...supports.flatMap((support, i): GlyphRequest[] =>
      support ? [{ label: `Support ${i + 1}`, kind: 'support', on: support.on }] : [],
    ),
    ...loads.flatMap((load, i): GlyphRequest[] =>
      load ? [{ label: `Load ${i + 1}`, kind: 'load', on: load.on, direction: directionOf(load) }] : [],
    ),
  ];
}
