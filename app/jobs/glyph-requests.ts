import { loadSchema, supportSchema, type Load } from '../../solvers/solids/conditions-schema.ts';
import type { GlyphRequest } from '../../solvers/preview/glyphs.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import { valueAt } from '../model/issues.ts';

/** A translated deck can have a load on every node. */
const MOST_ENTRIES = 100;

function listAt(data: unknown, ...path: string[]): unknown[] {
  const found = valueAt(data, path);
  return Array.isArray(found) ? found : [];
}

function directionOf(load: Load): GlyphRequest['direction'] {
  if (load.type === 'pressure') return Math.sign(load.value);
  const directed =
    load.type === 'force' ||
    load.type === 'nodalForce' ||
    load.type === 'traction' ||
    load.type === 'gravity';
  return directed ? load.value : undefined;
}

/** The supports and loads that are complete enough to draw, of all steps together. */
export function glyphRequests(data: unknown, units: UnitSystem): GlyphRequest[] {
  const reading = { units, files: new Set<string>() };
  const [support, load] = [supportSchema(reading), loadSchema(reading)] as const;
  const holders = [data, ...listAt(data, 'analysis', 'steps')];
  const entries = (key: string) => holders.flatMap((holder) => listAt(holder, key)).slice(0, MOST_ENTRIES);
  const supports = entries('supports').flatMap((entry, i): GlyphRequest[] => {
    const parsed = support.safeParse(entry).data;
    return parsed ? [{ label: `Support ${i + 1}`, kind: 'support', on: parsed.on }] : [];
  });
  const loads = entries('loads').flatMap((entry, i): GlyphRequest[] => {
    const parsed = load.safeParse(entry).data;
    return parsed
      ? [{ label: `Load ${i + 1}`, kind: 'load', on: parsed.on, direction: directionOf(parsed) }]
      : [];
  });
  return [...supports, ...loads];
}
