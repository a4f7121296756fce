import { sumForces, type Term } from '../../fem/assembly.ts';
import { discretiseConduction } from '../../fem/discretise.ts';
import type { ConductionState } from '../../fem/elements/conduction.ts';
import { Equations } from '../../fem/equations.ts';
import { conductionFields } from '../../fem/fields.ts';
import { ElementSystem } from '../../fem/system.ts';
import { formatNumber } from '../../model/format.ts';
import { addCheck, type Field } from '../../results.ts';
import { magnitude, peakOf, temperatureField } from '../../solids/describe-mechanics.ts';
import { incrementsOf } from '../../solids/increments.ts';
import { thermalLoad } from '../../solids/loads.ts';
import type { StepReport } from '../../solids/report.ts';
import { Restraints, cornerTimes, describeSupport, looseNodes, tabulated } from '../../solids/restraints.ts';
import type { Session } from '../../solids/session.ts';
import { supportsField } from '../../solids/step.ts';
import { BackwardDifferences } from '../../stepping/first-order.ts';
import { march } from '../../stepping/march.ts';
import type { Step } from './plan.ts';

/** A last increment with a larger error than this share of the temperature range earns a warning. */
const NOTABLE_ERROR = 0.01;

const HISTORY = {
  label: 'Temperature history',
  x: { label: 'Time', dimension: 'time' },
  y: { label: 'Temperature', dimension: 'temperature' },
} as const;

function extremes(values: Float64Array): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function largestChange(a: Float64Array, b: Float64Array): number {
  return a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}

export function heatStep(session: Session, step: Step<'heat'>, report: StepReport): void {
  const { workspace, body, domain } = session;
  using _ = workspace.scope();
  const state: ConductionState = {};
  const { dofs, groups } = discretiseConduction(
    workspace,
    body,
    session.behaviourOf,
    state,
    looseNodes(session, true),
  );
  const { duration = 1, scheme = 'bdf2', accuracy = 1e-4 } = step;
  const transient = step.duration !== undefined;
  let u: Float64Array = Float64Array.from(dofs.nodeOf, (node) => session.baseTemperature[node]);
  let now = 0;
  const loads = step.loads.map((load) => ({
    groups: thermalLoad(session, load, dofs, groups, () => now),
    factor: tabulated(('amplitude' in load && load.amplitude) || [[0, 1]]),
  }));
  const terms = (t: number): Term[] => {
    now = t;
    return [{ groups, factor: () => 1 }, ...loads].flatMap((entry) =>
      entry.groups.map((group) => ({ group, factor: entry.factor(t) })),
    );
  };
  const restraints = new Restraints(session, step, dofs, u, (t) => (transient ? Number(t > 0) : t));
  const { reduction } = restraints;
  report.progress('assembling', 0);
  using equations = new Equations(
    workspace,
    body,
    dofs,
    reduction,
    terms(0).map(({ group }) => group),
    step.solver ?? (transient ? 'direct' : 'automatic'),
  );
  // A steady step has no path of its own, so if it has to be cut, the first imbalance is let in gradually.
  const imbalance = transient ? undefined : reduction.reduce(sumForces(terms(0), u).balance);
  const varying =
    body.regions.some(({ input }) => input?.atTemperature) ||
    step.loads.some((load) => load.type === 'radiation' || (load.type === 'film' && load.amplitude));
  const system = new ElementSystem(equations, {
    values: restraints.values,
    terms,
    offset: (t) => imbalance?.map((flow) => (t - 1) * flow),
    matrixKey: varying ? undefined : () => Math.fround(state.rate?.weight ?? 0),
    held: transient ? undefined : supportsField(step),
  });

  const fields = (): Field[] => {
    const components = conductionFields(domain, groups, u).flux.map((values) =>
      values.map((value) => -value),
    );
    const nodal = session.baseTemperature.map((value, node) => u[dofs.at(node, 0)] ?? value);
    return [
      temperatureField(nodal),
      {
        key: 'heatFlux',
        label: 'Heat flux',
        dimension: 'heatFlux',
        kind: 'vector',
        location: 'regionPoint',
        components,
      },
    ];
  };
  const label = (t: number) => (transient ? `Time ${formatNumber(t)}` : 'Steady state');
  const differences = new BackwardDifferences(scheme === 'bdf2' ? 2 : 1, { t: 0, values: u });
  const ambients = step.loads.flatMap((load) =>
    'ambient' in load
      ? [load.ambient].flatMap((value) => (Array.isArray(value) ? value.map(([, T]) => T) : value))
      : [],
  );
  let [coldest, hottest] = extremes(Float64Array.from([...extremes(u), ...ambients]));
  const history = [[0, ...extremes(u)]];
  const last = { error: 0, residual: 0 };

  const cause = march(
    system,
    { x: reduction.restrict(u), t: 0 },
    {
      ...incrementsOf(
        { minimum: 1e-12 * duration, ...step.increments },
        duration,
        transient ? (scheme === 'bdf2' ? 1e-5 : 0.01) * duration : 1,
        transient ? duration / 20 : 1,
      ),
      ...(transient ? {} : { minimum: step.increments?.minimum ?? 1e-5 }),
      end: duration,
      stops: scheme === 'bdf2' ? cornerTimes(step) : [],
      prepare(_from, to) {
        if (!transient) return;
        const { weight, earlier } = differences.weights(to);
        state.rate = {
          weight,
          earlier: earlier.map((level) => ({ weight: level.weight, temperature: level.values })),
        };
      },
      judge({ x, t }) {
        if (!transient) return Infinity;
        const values = reduction.expand(x, restraints.values(t));
        const [low, high] = extremes(values);
        const range = Math.max(Math.max(hottest, high) - Math.min(coldest, low), 1e-3 * Math.abs(high));
        last.error = differences.localError({ t, values }) / range || 0;
        const allowed = (step.maximumChange ?? Infinity) / largestChange(x, reduction.restrict(u));
        return Math.min(allowed, scheme === 'bdf2' ? Math.cbrt(accuracy / last.error) : Infinity);
      },
      onIncrement({ t, residual }) {
        u = system.u;
        differences.accept({ t, values: u });
        // The first increment takes up any jump at the boundary.
        if (history.length === 1) differences.restart();
        history.push([t, ...extremes(u)]);
        [coldest, hottest] = extremes(Float64Array.from([coldest, hottest, ...extremes(u)]));
        last.residual = residual;
        report.progress(`increment ${history.length - 1}`, t / duration, {
          note: label(t).toLowerCase(),
          point: transient ? { curve: HISTORY, series: 'highest', x: t, y: extremes(u)[1] } : undefined,
        });
        if (transient) report.offerFrame(label(t), t, fields);
      },
    },
  );

  const [end, lowest, highest] = history[history.length - 1];
  if (cause)
    report.stopped(transient ? `time ${formatNumber(end)}` : `${formatNumber(end)} of its load`, cause);
  const final = fields();
  session.baseTemperature = final[0].components[0] as Float64Array;
  report.frame(label(end), final, end);
  report.quantity('temperatureRange', 'Temperature', 'temperature', [lowest, highest], {
    labels: ['lowest', 'highest'],
  });
  report.quantity(
    'largestHeatFlux',
    'Largest heat flux',
    'heatFlux',
    peakOf(final[1].components, magnitude).value,
  );
  if (session.context.units !== 'consistent' && lowest < 0)
    session.warn(
      'The temperature falls below absolute zero. Check the loads, or refine the mesh at the surface.',
    );
  if (last.error > NOTABLE_ERROR)
    session.warn(
      `The increments are coarse: the last one alone has an error of about ${formatNumber(100 * last.error, 2)} % of the temperature range.`,
    );
  if (history.length > 1) {
    const supplied = restraints
      .reactions(system.forces.balance, step.supports.length)
      .map(([flow], i) => [describeSupport(step.supports[i], i), flow]);
    const exchanged = loads.map(({ groups: own, factor }, i) => {
      const { balance } = sumForces(
        own.map((group) => ({ group, factor: factor((now = end)) })),
        u,
      );
      return [`${step.loads[i].type} ${i + 1}`, -balance.reduce((sum, flow) => sum + flow, 0)];
    });
    const columns = [
      { key: 'through', label: 'Through' },
      { key: 'power', label: 'Into the body', dimension: 'power' as const },
    ];
    report.table({ key: 'heatFlows', label: 'Heat flows', columns, rows: [...supplied, ...exchanged] });
  }
  if (transient) {
    const series = ['lowest', 'highest'].map((name, k) => ({
      label: name,
      x: history.map(([t]) => t),
      y: history.map((row) => row[k + 1]),
    }));
    report.curve({ key: 'temperatureHistory', ...HISTORY, series });
  }
  addCheck(session.result, report.section, 'Heat balances at every free node', last.residual, 1e-5);
}
