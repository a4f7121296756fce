import { InputError } from '../../errors.ts';
import { addMatrixProduct, gatherElement, sumForces } from '../../fem/assembly.ts';
import { elementCount, type ElementGroup } from '../../fem/element.ts';
import type { MechanicalGroup } from '../../fem/elements/mechanical.ts';
import { Equations } from '../../fem/equations.ts';
import { ElementSystem } from '../../fem/system.ts';
import { dotProduct } from '../../linalg/small.ts';
import { StepFailure } from '../../materials/law.ts';
import { formatNumber } from '../../model/format.ts';
import { seededRandom } from '../../random.ts';
import { addCheck } from '../../results.ts';
import {
  describeState,
  displacementField,
  magnitude,
  peakOf,
  stateFields,
} from '../../solids/describe-mechanics.ts';
import { Loading, type Mechanics } from '../../solids/mechanics.ts';
import type { StepReport } from '../../solids/report.ts';
import { Restraints } from '../../solids/restraints.ts';
import { march } from '../../stepping/march.ts';
import { added } from '../../stepping/newton.ts';
import { Resolution } from '../../stepping/resolution.ts';
import {
  HilberHughesTaylor,
  centralDifferenceStep,
  stableStep,
  type Motion,
} from '../../stepping/second-order.ts';
import type { Step } from './plan.ts';

/** Power iteration approaches the highest frequency from below, and deformation can raise it. */
const SAFETY = 0.8;
const ENERGY_TOLERANCE = 0.05;
/** A vibration about rest reaches this with twenty increments a period. */
const ROUGHNESS_TOLERANCE = 0.1;

interface Integration {
  mechanics: Mechanics;
  step: Step<'dynamic'>;
  loading: Loading;
  restraints: Restraints;
  /** Called when `mechanics.u` and its forces are those at t. */
  reached(t: number): void;
}

/** The force M (u - coasting), which times da/du is the inertia. */
function inertiaOf(solid: MechanicalGroup, coasting: () => Float64Array): ElementGroup {
  const lead = new Float64Array(solid.size);
  return {
    size: solid.size,
    dofs: solid.dofs,
    tangent: 'symmetric',
    evaluate(element, u, force, tangent) {
      const mass = solid.inertia(element);
      gatherElement(solid, element, coasting(), lead);
      addMatrixProduct(mass, 1, added(u, -1, lead), force);
      return tangent ? mass : undefined;
    },
  };
}

function implicit(
  { mechanics, step, loading, restraints, reached }: Integration,
  report: StepReport,
): string | undefined {
  const { session, dofs } = mechanics;
  const { reduction } = restraints;
  const increment = step.increment!;
  using equations = new Equations(session.workspace, session.body, dofs, reduction, loading.groups, 'direct');
  let coasting = mechanics.u;
  const inertia = (factor: number) =>
    mechanics.groups.map((solid) => ({ group: inertiaOf(solid, () => coasting), factor }));

  // The first acceleration is that of a tenth of a step: mass alone may be singular, and would make much of a jump.
  const method = new HilberHughesTaylor(step.alpha ?? -0.05, {
    x: mechanics.u,
    v: mechanics.velocity,
    a: mechanics.u,
  });
  const { alpha } = method;
  const instant = method.inertia(increment / 10) / (1 + alpha);
  let old = reduction.reduce(
    equations.assembler.assemble([...loading.terms(Number.MIN_VALUE), ...inertia(instant)], mechanics.u, true)
      .balance,
  );
  equations.solver.update();
  method.motion.a = reduction.expand(equations.solver.solve([old])[0]).map((value) => -instant * value);
  let dt = increment;
  const resolution = new Resolution(mechanics.u, mechanics.velocity);
  const system = new ElementSystem(equations, {
    values: restraints.values,
    terms: (t) => [...loading.terms(t), ...inertia(method.inertia(dt) / (1 + alpha))],
    offset: () => old.map((force) => (-alpha / (1 + alpha)) * force),
    matrixKey: loading.constantMatrix ? () => Math.fround(dt) : undefined,
  });
  const cause = march(
    system,
    { x: reduction.restrict(mechanics.u), t: 0 },
    {
      ...{
        end: step.duration,
        initial: increment,
        maximum: increment,
        minimum: increment / 1e3,
        limit: Infinity,
      },
      prepare(from, to) {
        dt = to - from;
        coasting = method.coasting(dt);
      },
      onIncrement({ t }) {
        old = reduction.reduce(sumForces(loading.terms(t), system.u).balance);
        method.accept(system.u, dt);
        resolution.add(system.u, dt);
        Object.assign(mechanics, { u: system.u, velocity: method.motion.v, balance: system.forces.balance });
        reached(t);
      },
    },
  );
  addCheck(
    mechanics.session.result,
    report.section,
    'The increments resolve the motion: it bends little from one to the next',
    resolution.roughness,
    ROUGHNESS_TOLERANCE,
  );
  return cause;
}

/** The diagonal of each element's mass, scaled to keep its total. */
function lumpedMasses({ groups, dofs }: Mechanics): Float64Array {
  const masses = new Float64Array(dofs.count);
  for (const group of groups) {
    for (let element = 0; element < elementCount(group); element++) {
      const { values, stride } = group.mass(element);
      const diagonal = Array.from({ length: group.size }, (_, p) => values[p * stride + p]);
      const scale = values.reduce((sum, value) => sum + value) / diagonal.reduce((sum, value) => sum + value);
      diagonal.forEach((mass, p) => (masses[group.dofs[element * group.size + p]] += scale * mass));
    }
  }
  return masses;
}

function explicit(
  { mechanics, step, loading, restraints, reached }: Integration,
  report: StepReport,
): string | undefined {
  const { session, dofs } = mechanics;
  const { reduction } = restraints;
  const masses = reduction.reduce(lumpedMasses(mechanics));
  if (
    reduction.factors.some((factor) => factor !== 1) ||
    reduction.start.some((first, dof) => reduction.start[dof + 1] > first + 1) ||
    masses.includes(0)
  ) {
    throw new InputError(
      'needs a mass on every unknown, and supports or equations that only fix or equate components.',
      [...step.path, 'scheme'],
    );
  }
  using equations = new Equations(
    session.workspace,
    session.body,
    dofs,
    reduction,
    mechanics.groups,
    'direct',
  );
  equations.assembler.assemble(mechanics.bodyTerms, mechanics.u, true);
  const stable = stableStep((x) => equations.assembler.matrix.times(x), masses, seededRandom(4));
  if (step.increment! > stable)
    throw new InputError(`exceeds the stable increment, ${formatNumber(stable, 3)}.`, [
      ...step.path,
      'increment',
    ]);
  const count = Math.ceil(step.duration / (step.increment ?? SAFETY * stable) - 1e-9);
  if (count > 1e7)
    throw new InputError(`would take ${count} stable increments. Use the implicit scheme.`, [
      ...step.path,
      'duration',
    ]);
  const dt = step.duration / count;

  let trial = { u: mechanics.u, balance: mechanics.balance };
  const residualAt = (t: number) => (x: Float64Array) => {
    const u = reduction.expand(x, restraints.values(t));
    trial = { u, balance: sumForces(loading.terms(t), u).balance };
    return reduction.reduce(trial.balance);
  };
  const x = reduction.restrict(mechanics.u);
  let motion: Motion = {
    x,
    v: reduction.restrict(mechanics.velocity),
    a: residualAt(Number.MIN_VALUE)(x).map((force, i) => -force / masses[i]),
  };
  // The method conserves kinetic energy only up to a term in dt^2 a^2, which grows without bound when it is unstable.
  const energyOf = (rates: Float64Array) =>
    rates.reduce((sum, rate, i) => sum + (masses[i] * rate * rate) / 2, 0);
  const startEnergy = energyOf(motion.v) + (dt * dt * energyOf(motion.a)) / 4;
  let [work, worst] = [0, 0];
  for (let n = 1; n <= count; n++) {
    const before = { ...motion, u: mechanics.u };
    try {
      motion = centralDifferenceStep(motion, dt, masses, residualAt(n * dt));
    } catch (error) {
      if (error instanceof StepFailure) return error.message;
      throw error;
    }
    for (const group of mechanics.groups) group.commit();
    const mean = added(before.a, 1, motion.a).map((value, i) => (masses[i] * value) / 2);
    work += Math.abs(dotProduct(mean, added(motion.x, -1, before.x)));
    worst = Math.max(worst, (dt * dt * energyOf(motion.a)) / 4);
    Object.assign(mechanics, trial, { velocity: reduction.expand(motion.v) });
    reached(n * dt);
  }
  report.quantity('increment', 'Increment', 'time', dt, { detail: true });
  addCheck(
    session.result,
    report.section,
    'The increments resolve the motion: little energy lies in the highest frequencies',
    worst / (work + startEnergy) || 0,
    ENERGY_TOLERANCE,
  );
  return undefined;
}

export function dynamicStep(mechanics: Mechanics, step: Step<'dynamic'>, report: StepReport): void {
  const ramp = (t: number) => (step.transition === 'ramp' ? t / step.duration : Number(t > 0));
  const loading = new Loading(mechanics, step, ramp);
  const restraints = new Restraints(mechanics.session, step, mechanics.dofs, mechanics.u, ramp);
  const weights = mechanics.monitorWeights(step);
  const measure = () =>
    weights
      ? dotProduct(weights, mechanics.u)
      : peakOf(displacementField(mechanics, mechanics.u).components, magnitude).value;
  const history = { label: 'Response', x: [0], y: [measure()] };
  const curve = {
    label: 'Response',
    x: { label: 'Time', dimension: 'time' },
    y: {
      label: step.monitor ? `Displacement along ${step.monitor.direction}` : 'Largest displacement',
      dimension: 'length',
    },
  } as const;
  const reached = (t: number) => {
    history.x.push(t);
    history.y.push(measure());
    report.progress(`increment ${history.x.length - 1}`, t / step.duration, {
      point: { curve, series: report.section, x: t, y: history.y[history.y.length - 1] },
    });
    report.offerFrame(`Time ${formatNumber(t)}`, t, () => stateFields(mechanics, mechanics.u));
  };
  const cause = (step.scheme === 'implicit' ? implicit : explicit)(
    { mechanics, step, loading, restraints, reached },
    report,
  );
  const end = history.x[history.x.length - 1];
  loading.finish(end);
  if (cause) report.stopped(`time ${formatNumber(end)}`, cause);
  describeState(mechanics, step, restraints, report, `Time ${formatNumber(end)}`, end);
  const peak = history.y.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
  report.quantity('peakDisplacement', 'Peak of the response', 'length', peak, {
    note: 'The other figures are those at the end of the step.',
  });
  report.curve({ key: 'response', ...curve, series: [history] });
}
