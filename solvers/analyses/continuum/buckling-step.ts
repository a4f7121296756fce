// Linear buckling: (K + lambda K_load) x = 0.
import { InputError } from '../../errors.ts';
import { sumForces, type Term } from '../../fem/assembly.ts';
import { formatNumber } from '../../model/format.ts';
import type { Mechanics } from '../../solids/mechanics.ts';
import type { StepReport } from '../../solids/report.ts';
import { supportsField } from '../../solids/step.ts';
import {
  addLoadStiffness,
  addModeFrame,
  addStressStiffness,
  assembleStiffness,
  checkModes,
  lackPotential,
  prepare,
  solveEigenproblem,
} from './modes.ts';
import type { Step } from './plan.ts';

function findModes(mechanics: Mechanics, step: Step<'buckling'>, report: StepReport, follows: boolean) {
  const { session, state, dofs } = mechanics;
  const prepared = prepare(mechanics, step, report);
  using equations = prepared.equations;
  const { reduction } = equations;
  assembleStiffness(mechanics, equations, step, follows);
  const B = equations.second!;
  const supports = supportsField(step);
  equations.prepareHeld(supports);

  // The state under the step's own loads, which the factor multiplies.
  const { initialTemperature } = session;
  const temperature = mechanics.temperatures(
    step,
    initialTemperature,
    step.preload ? initialTemperature : session.baseTemperature,
    () => 1,
  )(1);
  Object.assign(state, { large: false, elastic: true, temperature });
  const loads = step.loads.flatMap((load) =>
    mechanics.loadGroups(load, false).map((group): Term => ({ group, factor: 1 })),
  );
  const values = prepared.restraints.values(1);
  const { balance } = sumForces(
    [...mechanics.bodyTerms, ...loads],
    reduction.expand(new Float64Array(reduction.size), values),
  );
  const [x] = equations.solveReliably([reduction.reduce(balance).map((force) => -force)], supports);
  addStressStiffness(mechanics, equations, B, reduction.expand(x, values), -1);
  const own = step.loads.map((load) => ({ load, factor: -1 }));
  if (follows) addLoadStiffness(mechanics, equations, B, own, new Float64Array(dofs.count));
  if (!B.values.some(Boolean))
    throw new InputError('nothing loads the model, so it cannot buckle.', step.path);

  const pairs = solveEigenproblem(mechanics, equations, B, step, report);
  const acting = [own, step.preload ? mechanics.acting : []];
  return {
    ...pairs,
    vectors: pairs.vectors.map((vector) => reduction.expand(vector)),
    doubtful: follows && acting.some((loads) => lackPotential(mechanics, equations, loads)),
  };
}

export function bucklingStep(mechanics: Mechanics, step: Step<'buckling'>, report: StepReport): void {
  const { session } = mechanics;
  let modes = findModes(mechanics, step, report, step.followerLoads ?? true);
  if (modes.doubtful) {
    // The symmetric part alone would put a cantilever with pressure on its end at four times Euler's load.
    const fixed = findModes(mechanics, step, report, false);
    const fixedGoverns = (fixed.values[0] ?? Infinity) < (modes.values[0] ?? Infinity);
    if (fixedGoverns) modes = fixed;
    session.warn(
      `The pressure is not conservative, because it acts on faces with free edges. It was taken once to follow the faces and once to keep its direction; the ${fixedGoverns ? 'second' : 'first'} buckles sooner and is shown. Flutter is not checked.`,
    );
  }
  checkModes(mechanics, modes, step, report);
  const { values: factors, vectors, nearestNegative = -Infinity } = modes;
  if (-nearestNegative < 0.99 * (factors[0] ?? Infinity)) {
    session.warn(
      `Reversed, the load causes buckling sooner: at a factor of about ${formatNumber(nearestNegative, 3)}.`,
    );
  }
  report.quantity('bucklingFactors', 'Buckling factors', 'none', factors, { hidden: true });
  report.table({
    key: 'modes',
    label: 'Modes',
    columns: [
      { key: 'mode', label: 'Mode' },
      { key: 'factor', label: 'Buckling factor', dimension: 'none' },
    ],
    rows: factors.map((factor, i) => [i + 1, factor]),
    note: 'Elastic and without imperfections: a real member fails below the first factor.',
  });
  factors.forEach((factor, i) =>
    addModeFrame(mechanics, report, `Mode ${i + 1}: ${formatNumber(factor)}`, vectors[i]),
  );
}
