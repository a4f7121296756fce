// Displacements that an explicit march must follow, and the forces that this takes.

/** A direction of one node, as a unit vector. Those of the same node are orthogonal to each other. */
export interface Prescription {
  terms: [dof: number, factor: number][];
  /** It starts at 0. Prescriptions that share the function share its evaluation. */
  displacement: (t: number) => number;
}

/** The moment between two increments. */
interface Instant {
  time: number;
  before: number;
  after: number;
  damping: number;
}

export class PrescribedMotion {
  /** Along each prescription. It includes the inertia of the node. */
  readonly reactions: Float64Array;
  private readonly duration: number;
  private readonly schedules: Prescription['displacement'][];
  /** Per prescription. */
  private readonly scheduleOf: Int32Array;
  private readonly masses: Float64Array;
  private readonly first: Int32Array;
  /** Per term. */
  private readonly dofs: Int32Array;
  private readonly factors: Float64Array;
  /** Per schedule. */
  private readonly targets: Float64Array;
  private readonly accelerations: Float64Array;

  constructor(prescriptions: Prescription[], masses: Float64Array, duration: number) {
    const terms = prescriptions.flatMap((own) => own.terms);
    this.duration = duration;
    this.schedules = [...new Set(prescriptions.map(({ displacement }) => displacement))];
    const places = new Map(this.schedules.map((schedule, i) => [schedule, i]));
    this.scheduleOf = Int32Array.from(prescriptions, ({ displacement }) => places.get(displacement)!);
    this.masses = Float64Array.from(prescriptions, (own) => masses[own.terms[0][0]]);
    this.first = new Int32Array(prescriptions.length + 1);
    prescriptions.forEach((own, p) => (this.first[p + 1] = this.first[p] + own.terms.length));
    this.dofs = Int32Array.from(terms, ([dof]) => dof);
    this.factors = Float64Array.from(terms, ([, factor]) => factor);
    this.reactions = new Float64Array(prescriptions.length);
    this.targets = new Float64Array(this.schedules.length);
    this.accelerations = new Float64Array(this.schedules.length);
  }

  /** Sets the velocities of the first increment. */
  start(dt: number, v: Float64Array): void {
    const { scheduleOf, schedules } = this;
    scheduleOf.forEach((s, p) => this.addAlong(p, schedules[s](dt) / dt - this.along(p, v), v));
  }

  /** Corrects the accelerations `a`, so that an increment dt ends in the displacements at `time`. */
  aim(time: number, dt: number, u: Float64Array, v: Float64Array, a: Float64Array): void {
    const { targets, scheduleOf } = this;
    this.schedules.forEach((schedule, s) => (targets[s] = schedule(time)));
    for (let p = 0; p < scheduleOf.length; p++) {
      const speed = (targets[scheduleOf[p]] - this.along(p, u)) / dt;
      this.addAlong(p, (speed - this.along(p, v)) / (dt / 2) - this.along(p, a), a);
    }
  }

  /** Of the reactions. */
  power(v: Float64Array): number {
    let sum = 0;
    for (let p = 0; p < this.reactions.length; p++) sum += this.reactions[p] * this.along(p, v);
    return sum;
  }

  /** Corrects the accelerations and velocities of a free body, and adds the reactions to `forces`. */
  react(instant: Instant, a: Float64Array, v: Float64Array, forces: Float64Array): void {
    const { time, before, after, damping } = instant;
    const { accelerations, scheduleOf, masses, reactions } = this;
    // A schedule that ends with the march must not show as a stop in its last reaction.
    if (before > 0 && time + after / 2 < this.duration) {
      this.schedules.forEach((at, s) => {
        const change = (at(time + after) - at(time)) / after - (at(time) - at(time - before)) / before;
        accelerations[s] = (2 * change) / (before + after);
      });
    }
    for (let p = 0; p < scheduleOf.length; p++) {
      const missing = accelerations[scheduleOf[p]] - this.along(p, a);
      reactions[p] = masses[p] * missing * (1 + (damping * before) / 2);
      this.addAlong(p, missing, a);
      this.addAlong(p, (missing * before) / 2, v);
      this.addAlong(p, reactions[p], forces);
    }
  }

  private along(p: number, vector: Float64Array): number {
    const { first, dofs, factors } = this;
    let sum = 0;
    for (let k = first[p]; k < first[p + 1]; k++) sum += factors[k] * vector[dofs[k]];
    return sum;
  }

  private addAlong(p: number, value: number, vector: Float64Array): void {
    const { first, dofs, factors } = this;
    for (let k = first[p]; k < first[p + 1]; k++) vector[dofs[k]] += value * factors[k];
  }
}
