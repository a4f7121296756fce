// The staggered solution in time, the same for the homogenized and the direct problem. Each step solves for heat
// by the backward Euler rule with the strain rate of the step before, then for motion by Newmark's method.
import { sumForces } from '../../fem/assembly.ts';
import { added } from '../../stepping/newton.ts';
import { Newmark } from '../../stepping/second-order.ts';
import { conditionsOf, type Conditions } from './conditions.ts';
import { FieldEquations } from './equations.ts';
import {
  HEAT,
  MECHANICS,
  storedHeat,
  stressOf,
  type Law,
  type Physics,
  type PropertiesAt,
} from './physics.ts';
import type { ShellPoints } from './points.ts';
import type { ShellModel } from './schema.ts';
import type { Shell } from './shell.ts';
import { hasMechanics } from './validate.ts';

const [BETA, GAMMA] = [0.35, 0.6];
const TOLERANCE = 1e-8;
const MOST_ITERATIONS = 100;
/** Factors of an earlier matrix serve for as long as each change is less than this share of the last. */
const CONTRACTION = 0.1;

export interface Problem {
  model: ShellModel;
  shell: Shell;
  points: ShellPoints;
  law: Law;
}

/** At the nodes. */
export interface State {
  time: number;
  /** Set at the times for which fields are wanted. */
  kept: boolean;
  temperature: Float64Array;
  warming: Float64Array;
  /** `velocity` is the one that the heat equation has seen. */
  motion?: { displacement: Float64Array; velocity: Float64Array; acceleration: Float64Array };
}

/** At the points, for one trial of a field. `taken` is the heat or the force that the rates take up. */
interface Trial {
  propertiesAt: PropertiesAt;
  taken: Float64Array;
  rise?: Float64Array;
}

function stepsOf({ analysis: { duration, steps = 50 } }: ShellModel): number {
  return duration ? steps : 1;
}

/** Also gives the temperatures of the points. */
export function propertiesOf({ points, law }: Problem, physics: Physics, temperature: Float64Array) {
  const T = points.values(temperature);
  const propertiesAt: PropertiesAt = (q) => law(physics, T[q], points.heights[q], points.regions[q]);
  return { T, propertiesAt };
}

export function largestOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** One field, solved by direct substitution of its properties. */
class FieldSolver {
  private readonly points: ShellPoints;
  private readonly physics: Physics;
  private readonly conditions: Conditions;
  private readonly equations: FieldEquations;

  constructor({ model, shell, points }: Problem, physics: Physics, threads: number) {
    this.points = points;
    this.physics = physics;
    this.conditions = conditionsOf(model, shell, points.body, physics);
    this.equations = new FieldEquations(points, physics, this.conditions.constraints, threads);
  }

  /** `inertia` is the derivative of the field's rate. Undefined if the iteration does not settle. */
  solve(guess: Float64Array, t: number, inertia: number, trialOf: (field: Float64Array) => Trial) {
    const { points, physics, conditions, equations } = this;
    const [source, terms] = [conditions.source(t), conditions.surfaces(t)];
    let field: Float64Array = guess.slice();
    conditions.prescribe(field, t);
    for (let iteration = 0, last = Infinity, slow = false; iteration < MOST_ITERATIONS; iteration++) {
      const { propertiesAt, taken, rise } = trialOf(field);
      const fresh = slow || !equations.factorised;
      if (fresh) equations.update(points, propertiesAt, inertia, terms);
      const stress = stressOf(physics, propertiesAt, points.strains(physics, field), rise);
      const left = taken.map((value, i) => source[i % source.length] - value);
      const forces = added(points.forces(physics, stress, left), 1, sumForces(terms, field).balance);
      const [change] = equations.balance([forces], ['supports']);
      field = added(field, 1, change);
      const size = largestOf(change);
      // Mechanics is linear at a given temperature.
      if (size <= TOLERANCE * largestOf(field) || (fresh && physics === MECHANICS)) return field;
      slow = size > CONTRACTION * last;
      last = size;
    }
    return undefined;
  }

  [Symbol.dispose](): void {
    this.equations[Symbol.dispose]();
  }
}

/** Calls `onStep` after each step. Returns false if one does not converge. */
export function march(
  problem: Problem,
  threads: number,
  onStep: (state: State, share: number) => void,
): boolean {
  const { model, points } = problem;
  const { duration = 0, frames = 5 } = model.analysis;
  const steps = stepsOf(model);
  // A steady state is one step of endless length.
  const dt = duration / steps || Infinity;
  const nodes = points.body.mesh.nodeIds.length;
  using heat = new FieldSolver(problem, HEAT, threads);
  using mechanics = hasMechanics(model) ? new FieldSolver(problem, MECHANICS, threads) : undefined;
  const rest = new Float64Array(3 * nodes);
  // With no acceleration at the start, a sudden load rises over the first step, and a long step does not ring.
  const newmark = new Newmark(BETA, GAMMA, { x: rest, v: rest, a: rest });
  const rate = (now: Float64Array, before: Float64Array) => now.map((value, i) => (value - before[i]) / dt);
  let temperature: Float64Array = new Float64Array(nodes).fill(model.initialTemperature);
  let velocity: Float64Array = rest;

  function move(solver: FieldSolver, time: number): State['motion'] {
    const { T, propertiesAt } = propertiesOf(problem, MECHANICS, temperature);
    const rise = T.map((value) => value - model.initialTemperature);
    const inertia = newmark.inertia(dt);
    const mass = T.map((_, q) => inertia * propertiesAt(q)[MECHANICS.inertia]);
    const [before, coasting] = [newmark.motion.x, duration ? newmark.coasting(dt) : rest];
    const displacement = solver.solve(before, time, inertia, (u) => {
      const taken = points.values(added(u, -1, coasting), 3).map((lead, i) => mass[Math.floor(i / 3)] * lead);
      return { propertiesAt, taken, rise };
    });
    if (!displacement) return undefined;
    if (duration) newmark.accept(displacement, dt);
    const motion = { displacement, velocity, acceleration: newmark.motion.a };
    velocity = rate(displacement, before);
    return motion;
  }

  for (let step = 1; step <= steps; step++) {
    const time = (duration * step) / steps;
    const before = temperature;
    const strainRate = mechanics && points.strains(MECHANICS, velocity);
    const next = heat.solve(before, time, 1 / dt, (trial) => {
      const { propertiesAt } = propertiesOf(problem, HEAT, trial);
      return {
        propertiesAt,
        taken: storedHeat(propertiesAt, points.values(rate(trial, before)), strainRate),
      };
    });
    if (!next) return false;
    temperature = next;
    const motion = mechanics && move(mechanics, time);
    if (mechanics && !motion) return false;
    const kept = Math.floor((step * frames) / steps) > Math.floor(((step - 1) * frames) / steps);
    onStep({ time, kept, temperature, warming: rate(temperature, before), motion }, step / steps);
  }
  return true;
}
