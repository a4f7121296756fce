// Follows the path under the sum of the openings. Each step goes on along the last one, and is corrected in the
// plane where that sum stays as predicted. Its length follows from what happened in the step before.
import { dotProduct } from '../../linalg/small.ts';
import { AXES } from '../../materials/voigt.ts';
import type { CurvePoint } from '../../results.ts';
import type { State } from '../../stepping/newton.ts';
import { along, difference, scaled } from '../../stepping/states.ts';
import { Corrector } from './corrector.ts';
import { totalsOf, type Totals } from './cracks.ts';
import type { CohesiveModel } from './schema.ts';
import type { Specimen } from './specimen.ts';

/** Over the number of steps: the growth of damage at a point, and the miss of the predicted curve, in one step. */
const DAMAGE_STEP = 7.5;
const BEND = 0.5;
/** A step that is this many times too long is taken again. */
const TOO_LONG = 1.6;
const WANTED_ITERATIONS = 6;
const MOST_RETRIES = 24;
/** After this many, the sum of all openings is taken to stand still, and another measure leads. */
const STALLED = 4;
/** The path is lost after this many retried steps that get nowhere, being under this share of their due length. */
const MOST_CREEPING = 4;
const CREEPING = 0.01;
/** The first point to soften is met this closely. */
export const ONSET = 2e-3;
/** With this share of its largest load, a specimen has come apart. */
const SEPARATED = 1e-6;

export interface PathPoint extends CurvePoint {
  loadFactor: number;
  /** The controlled measure, summed over the steps. */
  control: number;
  totals: Totals;
  iterations: number;
  residual: number;
}

/** A converged state, as the elements last saw it. */
export interface Reached {
  state: State;
  point: PathPoint;
  u: Float64Array;
  forces: Float64Array;
}

interface Outcome {
  size: number;
  excess: number;
  final: boolean;
  retried: boolean;
}

const product = (a: State, b: State) => dotProduct(a.x, b.x) + a.t * b.t;

export class OpeningPath {
  last: Reached;
  ended?: 'reached' | 'separated';
  /** The steps that another measure than the chosen one led. */
  detours = 0;
  readonly corrector: Corrector;
  private readonly specimen: Specimen;
  private readonly steps: number;
  /** Goes from 0 to 1 along the path. */
  private readonly monitor: State;
  private readonly chosen: (u: Float64Array) => State;
  /** The last step, its change of the load, and the multiple of it to try next. */
  private direction: State;
  private change?: number;
  private size: number;
  private peak = 0;
  private growth = 0;
  private creeping = 0;

  constructor(specimen: Specimen, { control, openingAlong, cell, steps }: CohesiveModel['analysis']) {
    const { elastic, drive, openings } = specimen;
    const axis = openingAlong ?? (cell && cell.strain > 0 ? cell.axis : undefined);
    const alongAxis = axis && specimen.gauge(openings.along(AXES.indexOf(axis)));
    this.specimen = specimen;
    this.steps = steps;
    this.corrector = new Corrector(specimen);
    this.monitor = scaled(specimen.gauge(drive.monitor.weights), 1 / drive.monitor.until);
    this.chosen = (u) =>
      control === 'displacement' ? this.monitor : (alongAxis ?? specimen.gauge(openings.lengths(u)));
    this.direction = elastic;
    this.size = Math.min(DAMAGE_STEP, 1 / product(this.monitor, elastic)) / steps;
    const rest = scaled(elastic, 0);
    this.corrector.residual(rest.x, 0);
    this.last = this.observe(rest, 0, 0, 0);
  }

  get fraction(): number {
    return product(this.monitor, this.last.state);
  }

  /** Commits the next point, or returns why there is none. */
  advance(): string | undefined {
    const { specimen, corrector, last } = this;
    if (this.creeping === MOST_CREEPING) return 'the steps have shrunk to nothing';
    const u = last.state.t === 0 ? specimen.displacements(this.direction) : last.u;
    const chosen = this.chosen(u);
    let cause = '';
    let tangent: State | undefined;
    for (let retry = 0, size = this.size; retry < MOST_RETRIES; retry++) {
      const leads = chosen === this.monitor || (retry < STALLED && product(chosen, this.direction) > 0);
      const gauge = leads ? chosen : this.detour(u, retry);
      const heading = tangent
        ? scaled(tangent, product(gauge, this.direction) / product(gauge, tangent))
        : this.direction;
      const toEnd = (1 - this.fraction) / product(this.monitor, heading);
      const final = toEnd > 0 && toEnd < 1.05 * size;
      if (final) size = toEnd;
      const attempt = corrector.correct(along(last.state, size, heading), final ? this.monitor : gauge);
      if (!attempt.converged) {
        cause = attempt.cause;
        size /= tangent ? 3 : 1.5;
        tangent ??= corrector.unloadingTangent(last.state);
        continue;
      }
      const taken = difference(attempt, last.state);
      const control = last.point.control + product(chosen, taken);
      const next = this.observe(attempt, control, attempt.iterations, attempt.residual);
      const excess = this.excess(next, taken, size);
      const share = this.shareToKeep(next, taken, excess);
      if (share < 1) {
        cause = 'the path turns too sharply';
        size *= share;
        continue;
      }
      this.detours += Number(!leads);
      this.accept(next, taken, { size, excess, final, retried: retry > 0 });
      return undefined;
    }
    return cause;
  }

  /** The openings of what is softening, or else the monitor. */
  private detour(u: Float64Array, retry: number): State {
    const softening = this.specimen.gauge(this.specimen.openings.softening(u));
    const useful = product(softening, this.direction) > 0 && retry < MOST_RETRIES / 2;
    return useful || !(product(this.monitor, this.direction) > 0) ? softening : this.monitor;
  }

  private observe({ x, t }: State, control: number, iterations: number, residual: number): Reached {
    const { specimen } = this;
    const u = specimen.displacements({ x, t });
    const forces = specimen.internalForces(u, t, specimen.system.trialForces.balance);
    const totals = totalsOf(specimen.cracks.elements);
    const loadFactor = specimen.loadFactor(t);
    const point = { ...specimen.pointAt(u, t, forces), loadFactor, control, totals, iterations, residual };
    return { state: { x, t }, u, forces, point };
  }

  /** The length of a step over the length that it should have had. */
  private excess({ point }: Reached, taken: State, size: number): number {
    const { steps, change, last } = this;
    const damage = (this.specimen.cracks.damageGrowth() * steps) / DAMAGE_STEP;
    const travel = Math.abs(product(this.monitor, taken)) * steps;
    const miss = change !== undefined ? Math.abs(point.y - last.point.y - size * change) : 0;
    const bend = (miss * steps) / (BEND * Math.max(this.peak, Math.abs(point.y)));
    return Math.max(damage, travel, Math.sqrt(bend) || 0);
  }

  /** Below 1 if the step is too long, or passes the end or the onset of softening. */
  private shareToKeep({ point }: Reached, taken: State, excess: number): number {
    const [before, after] = [this.last.point.totals.usage, point.totals.usage];
    const travel = product(this.monitor, taken);
    return Math.min(
      excess > TOO_LONG ? Math.max(0.1, 0.9 / excess) : 1,
      before < 1 - ONSET && after > 1 + ONSET ? (1 - before) / (after - before) : 1,
      this.fraction + travel > 1 + 1e-9 ? (0.9 * (1 - this.fraction)) / travel : 1,
    );
  }

  private accept(next: Reached, taken: State, { size, excess, final, retried }: Outcome): void {
    const { point } = next;
    const before = this.last.point;
    // Damage that gathers pace announces a crack, and will go on doing so.
    const growth = this.specimen.cracks.damageGrowth();
    const pace = Math.min(3, Math.max(1, growth / (size * this.growth) || 1));
    this.growth = growth;
    this.corrector.commit();
    this.change = point.y - before.y;
    this.peak = Math.max(this.peak, Math.abs(point.y));
    this.creeping = excess < CREEPING ? this.creeping + Number(retried) : 0;
    this.direction = taken;
    this.last = next;
    const separated = point.totals.dissipated > 0 && Math.abs(point.y) <= SEPARATED * this.peak;
    this.ended = separated ? 'separated' : final ? 'reached' : undefined;

    // A body that has come apart may no longer be held, so the load is not taken right down to 0.
    const toZero = -(point.y - (Math.sign(point.y) * SEPARATED * this.peak) / 2) / this.change;
    const toOnset = (1 - point.totals.usage) / (point.totals.usage - before.totals.usage);
    this.size = Math.min(
      retried ? 1.2 : point.iterations === 1 ? 6 : 2,
      1 / excess,
      DAMAGE_STEP / (this.steps * growth * pace ** 2),
      Math.max(0.7, (WANTED_ITERATIONS / point.iterations) ** 2),
      toZero > 0 ? toZero : Infinity,
      point.totals.usage < 1 - ONSET ? toOnset : Infinity,
    );
  }
}
