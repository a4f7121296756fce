import { loadSchema, supportSchema } from '../../solvers/solids/conditions-schema.ts';
import { glyphRequestsOf } from '../../solvers/solids/glyphs.ts';
import type { GlyphRequest } from '../../solvers/preview/glyphs.ts';
import type { UnitSystem } from '../../solvers/model/units.ts';
import { valueAt } from '../../solvers/model/path.ts';

/** A translated deck can have a load on every node. */
const MOST_ENTRIES = 100;

function listAt(data: unknown, ...path: string[]): unknown[] {
  const found = valueAt(data, path);
  return Array.isArray(found) ? found : [];
}

/** The supports and loads that are complete enough to draw, of all steps together. */
export function glyphRequests(data: unknown, units: UnitSystem): GlyphRequest[] {
  const reading = { units, files: new Set<string>() };
  const [support, load] = [supportSchema(reading), loadSchema(reading)] as const;
  const holders = [data, ...listAt(data, 'analysis', 'steps')];
  const entries = (key: string) => holders.flatMap((holder) => listAt(holder, key)).slice(0, MOST_ENTRIES);
  return glyphRequestsOf(
    entries('supports').map((entry) => support.safeParse(entry).data),
    entries('loads').map((entry) => load.safeParse(entry).data),
  );
}
