// What is kept of the path as it is followed.
import { dotProduct } from '../../linalg/small.ts';
import type { CurvePoint } from '../../results.ts';
import { totalsOf, type Site, type Totals } from './cracks.ts';
import type { PathPoint, Reached } from './path.ts';

/** A site has failed once this share of its fracture energy is gone. */
const FAILED = 0.5;

export interface SiteHistory {
  site: Site;
  totals: Totals;
  /** Where its first point passed its peak, and where it failed. `step` counts parts of a step too. */
  onset?: CurvePoint;
  failure?: CurvePoint & { step: number };
}

export class PathRecord {
  readonly points: PathPoint[];
  readonly sites: SiteHistory[];
  /** The work of the loads, by the trapezoidal rule. */
  work = 0;
  last: Reached;

  constructor(sites: Site[], start: Reached) {
    this.points = [start.point];
    this.sites = sites.map((site) => ({ site, totals: totalsOf(site.elements) }));
    this.last = start;
  }

  /** While the elements still hold that state. */
  add(next: Reached): void {
    const { point: from, u, forces } = this.last;
    const to = next.point;
    for (const history of this.sites) {
      const [before, after] = [history.totals, totalsOf(history.site.elements)];
      const crossing = (key: 'usage' | 'damage', level: number) => {
        if (after[key] < level) return undefined;
        const share = (level - before[key]) / (after[key] - before[key]);
        const step = this.points.length - 1 + share;
        return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y), step };
      };
      history.onset ??= crossing('usage', 1);
      history.failure ??= crossing('damage', FAILED);
      history.totals = after;
    }
    const moved = next.u.map((value, dof) => value - u[dof]);
    this.work += (dotProduct(forces, moved) + dotProduct(next.forces, moved)) / 2;
    this.points.push(to);
    this.last = next;
  }
}
