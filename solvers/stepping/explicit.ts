// A march by central differences for M a + c M v + f(u) = p(t, u) with a diagonal mass. It works in place, follows
// a stable increment that may change, and keeps the account of work and energy.
import { StepFailure } from '../materials/law.ts';
import { PrescribedMotion, type Prescription } from './prescribed-motion.ts';

/** The share of the stable increment that is taken. */
export const SAFETY = 0.9;
/** An increment that changes often feeds energy into the highest modes, so it stays while it is in this band. */
const [TOO_SHORT, TOO_LONG] = [0.8, 1.05];
/** For the same reason, the limit that is heeded falls at once, and rises by at most this factor an increment. */
const RECOVERY = 1.001;

export interface ExplicitSystem {
  /** Per degree of freedom. One without mass stays where it is. */
  masses: Float64Array;
  /** The displacements, which start at 0, and the velocities. The march moves both. */
  u: Float64Array;
  v: Float64Array;
  /** Takes the body to `u`, a time dt after the last call, for good. Returns f. It may throw a StepFailure. */
  internalForces(dt: number): Float64Array;
  /** The longest stable increment in that state, without damping. */
  stableIncrement(): number;
  /** Adds p. */
  addLoads(t: number, forces: Float64Array): void;
  prescriptions: Prescription[];
}

export interface ExplicitSettings {
  duration: number;
  /** The most increments; a march that is on course for more fails. */
  limit: number;
  longestIncrement?: number;
  /** The factor c. */
  damping?: number;
}

export class ExplicitMarch {
  time = 0;
  increments = 0;
  /** Of the next increment. */
  dt = 0;
  /** Done by loads and supports, and lost to damping. */
  work = 0;
  damped = 0;
  readonly prescribed: PrescribedMotion;
  private readonly system: ExplicitSystem;
  private readonly settings: ExplicitSettings;
  private readonly inverseMasses: Float64Array;
  private readonly a: Float64Array;
  /** The velocity in the middle of the last increment. */
  private readonly half: Float64Array;
  /** Loads and reactions. */
  private readonly applied: Float64Array;
  private left = 0;
  private stable = Infinity;

  /** Prescribed motion starts at its own velocity. */
  constructor(system: ExplicitSystem, settings: ExplicitSettings) {
    const { masses, v } = system;
    this.system = system;
    this.settings = settings;
    this.prescribed = new PrescribedMotion(system.prescriptions, masses, settings.duration);
    this.inverseMasses = masses.map((mass) => (mass > 0 ? 1 / mass : 0));
    [this.a, this.half, this.applied] = [0, 1, 2].map(() => new Float64Array(masses.length));
    const internal = system.internalForces(0);
    this.plan();
    this.prescribed.start(this.dt, v);
    this.half.set(v);
    this.accelerate(internal, 0);
  }

  get finished(): boolean {
    return this.left === 0;
  }

  get kineticEnergy(): number {
    return this.energyOf(this.system.v);
  }

  /**
   * What the kinetic energy holds beyond the one that the scheme conserves. It lies in the frequencies that the
   * increment barely resolves, and grows without bound if the march is unstable.
   */
  get unresolvedEnergy(): number {
    return (this.dt ** 2 / 4) * this.energyOf(this.a);
  }

  /** One increment. After a StepFailure the march is in no state to be read. */
  advance(): void {
    const { system, a, half, applied, dt } = this;
    const { u, v } = system;
    this.time = this.settings.duration - --this.left * dt;
    this.prescribed.aim(this.time, dt, u, v, a);
    let power = 0;
    for (let i = 0; i < u.length; i++) {
      const speed = (half[i] = v[i] + (dt / 2) * a[i]);
      u[i] += dt * speed;
      power += applied[i] * speed;
    }
    this.account(dt, power);
    const internal = system.internalForces(dt);
    this.increments++;
    if (!this.finished) this.plan();
    this.account(dt, this.accelerate(internal, dt));
  }

  /** Divides the remaining time into equal increments. */
  private plan(): void {
    const { duration, limit, longestIncrement = Infinity } = this.settings;
    const stable = (this.stable = Math.min(SAFETY * this.system.stableIncrement(), RECOVERY * this.stable));
    if (!(stable > 0)) throw new StepFailure('the stable increment has vanished');
    const wanted = Math.min(stable, longestIncrement);
    if (this.dt > TOO_SHORT * wanted && this.dt < TOO_LONG * stable) return;
    this.left = Math.max(1, Math.ceil((duration - this.time) / wanted - 1e-9));
    this.dt = (duration - this.time) / this.left;
    if (this.increments + this.left > limit)
      throw new StepFailure(`the stable increment is so short that more than ${limit} are needed`);
  }

  /** Sets a, v and the reactions at the end of an increment dt. Returns the power of loads and reactions. */
  private accelerate(internal: Float64Array, dt: number): number {
    const { system, a, half, applied, inverseMasses } = this;
    const { v } = system;
    const { damping = 0 } = this.settings;
    system.addLoads(this.time, applied.fill(0));
    const share = 1 / (1 + (damping * dt) / 2);
    let power = 0;
    for (let i = 0; i < v.length; i++) {
      const rate = (a[i] = share * (inverseMasses[i] * (applied[i] - internal[i]) - damping * half[i]));
      v[i] = half[i] + (dt / 2) * rate;
      power += applied[i] * half[i];
    }
    this.prescribed.react({ time: this.time, before: dt, after: this.dt, damping }, a, v, applied);
    return power + this.prescribed.power(half);
  }

  /** One end of the trapezoid over an increment. */
  private account(dt: number, power: number): void {
    const { half, system } = this;
    const { masses, v } = system;
    const { damping } = this.settings;
    this.work += (dt / 2) * power;
    if (!damping) return;
    let sum = 0;
    for (let i = 0; i < v.length; i++) sum += masses[i] * v[i] * half[i];
    this.damped += (dt / 2) * damping * sum;
  }

  private energyOf(rates: Float64Array): number {
    const { masses } = this.system;
    let sum = 0;
    for (let i = 0; i < rates.length; i++) sum += masses[i] * rates[i] * rates[i];
    return sum / 2;
  }
}
