import { Equations } from '../../fem/equations.ts';
import { ElementSystem } from '../../fem/system.ts';
import { dotProduct } from '../../linalg/small.ts';
import { formatNumber } from '../../model/format.ts';
import { addCheck } from '../../results.ts';
import {
  describeState,
  displacementField,
  magnitude,
  peakOf,
  stateFields,
} from '../../solids/describe-mechanics.ts';
import { incrementsOf } from '../../solids/increments.ts';
import { describePath, pathCurve } from '../../solids/load-path.ts';
import { Loading, type Mechanics } from '../../solids/mechanics.ts';
import type { StepReport } from '../../solids/report.ts';
import { Restraints, cornerTimes } from '../../solids/restraints.ts';
import { supportsField } from '../../solids/step.ts';
import { followPath } from '../../stepping/follow-path.ts';
import { march, type Increment } from '../../stepping/march.ts';
import { CREEP_INCREMENT, creeps, warnOfCoarseCreep } from './creep.ts';
import type { Step } from './plan.ts';

/** The share of a nonlinear step that an increment covers, unless the model says otherwise. */
const USUAL_INCREMENT = 0.1;
const USUAL_ARC = 0.04;
const COARSE_FLOW = 0.02;

/** A nonlinear tangent can hide a missing support, so the elastic one is looked at first. */
function requireHeld(mechanics: Mechanics, equations: Equations, step: Step): void {
  const { state, dofs } = mechanics;
  const { large } = state;
  Object.assign(state, { large: false, elastic: true });
  equations.assembler.assemble(mechanics.bodyTerms, new Float64Array(dofs.count), true);
  equations.prepareHeld(supportsField(step));
  Object.assign(state, { large, elastic: false });
}

function largestPlasticStrain({ groups }: Mechanics): number {
  return Math.max(...groups.map((group) => group.largestPlasticStrain()));
}

/** Large-strain plasticity is integrated to first order, with an error of about half the strain of an increment. */
function warnOfCoarseFlow(mechanics: Mechanics, before: number, increments: number): void {
  const perIncrement = (largestPlasticStrain(mechanics) - before) / increments;
  if (!(perIncrement > COARSE_FLOW)) return;
  mechanics.session.warn(
    `Plastic strain grows by ${formatNumber(perIncrement, 2)} in an increment, which costs accuracy. Use smaller increments.`,
  );
}

export function staticStep(mechanics: Mechanics, step: Step<'static'>, report: StepReport): void {
  const { session, dofs } = mechanics;
  const { control = 'load', duration = 1 } = step;
  const ramp = (t: number) => (step.transition === 'immediate' ? Number(t > 0) : t / duration);
  const loading = new Loading(mechanics, step, ramp);
  const restraints = new Restraints(session, step, dofs, mechanics.u, ramp);
  const { reduction } = restraints;
  report.progress('assembling', 0);
  // Pivot counts need a factorisation.
  const solver = step.solver ?? (control === 'load' ? 'automatic' : 'direct');
  using equations = new Equations(session.workspace, session.body, dofs, reduction, loading.groups, solver);
  if (!loading.linear) requireHeld(mechanics, equations, step);
  // A support that has been taken away lets go of its reaction gradually.
  const released = reduction.reduce(mechanics.balance);
  const system = new ElementSystem(equations, {
    values: restraints.values,
    terms: loading.terms,
    offset: (t) => released.map((force) => (ramp(t) - 1) * force),
    matrixKey: loading.linear ? (t) => (loading.constantMatrix ? 0 : t) : undefined,
    held: loading.linear ? supportsField(step) : undefined,
  });

  const weights = mechanics.monitorWeights(step);
  const measure = (u: Float64Array) =>
    weights ? dotProduct(weights, u) : peakOf(displacementField(mechanics, u).components, magnitude).value;
  const start = { x: reduction.restrict(mechanics.u), t: 0 };
  const path = [{ ...start, iterations: 0, residual: 0, displacement: measure(mechanics.u) }];
  const label = (t: number) => `${step.duration ? 'Time' : 'Load factor'} ${formatNumber(t)}`;
  const onIncrement = (increment: Increment, fraction = increment.t / duration) => {
    mechanics.u = system.u;
    mechanics.balance = system.forces.balance;
    const displacement = measure(system.u);
    path.push({ ...increment, x: start.x, displacement });
    report.progress(`increment ${path.length - 1}`, fraction, {
      note: `${label(increment.t).toLowerCase()}, ${increment.iterations} iterations, residual ${formatNumber(increment.residual, 2)}`,
      point: { curve: pathCurve(step), series: report.section, x: displacement, y: increment.t },
    });
    if (fraction < 1)
      report.offerFrame(label(increment.t), increment.t, () => stateFields(mechanics, system.u));
  };
  const plasticBefore = largestPlasticStrain(mechanics);
  const usual = creeps(session.body.regions) ? CREEP_INCREMENT : USUAL_INCREMENT;
  const until = step.monitor?.until;
  const cause =
    control === 'load'
      ? march(system, start, {
          ...incrementsOf(step.increments, duration, loading.linear ? duration : usual * duration),
          end: duration,
          stops: cornerTimes(step),
          onIncrement,
        })
      : followPath(system, start, {
          ...incrementsOf({ limit: 1000, ...step.increments }, 1, USUAL_ARC),
          control,
          monitor: weights && until ? { weights: reduction.reduce(weights), until } : undefined,
          onIncrement,
        });

  const { t, residual } = path[path.length - 1];
  loading.finish(t);
  mechanics.velocity = new Float64Array(dofs.count);
  if (cause) report.stopped(label(t).toLowerCase(), cause);
  describeState(mechanics, step, restraints, report, label(t), t);
  if (step.largeDeformation) warnOfCoarseFlow(mechanics, plasticBefore, path.length - 1);
  warnOfCoarseCreep(mechanics);
  if (weights)
    report.quantity('monitoredDisplacement', 'Monitored displacement', 'length', measure(mechanics.u));
  if (control !== 'load' || cause) {
    const factors = path.map((point) => point.t / duration);
    report.quantity('loadFactor', 'Load factor at the end', 'none', t / duration);
    report.quantity('largestLoadFactor', 'Largest load factor of an increment', 'none', Math.max(...factors));
  }
  if (path.length > 2) describePath(session, step, report, path);
  report.quantity('unknowns', 'Unknowns', 'none', reduction.size, {
    detail: true,
    note: `Solved by ${equations.solver.description}.`,
  });
  addCheck(session.result, report.section, 'The forces balance at every free node', residual, 1e-5);
}
