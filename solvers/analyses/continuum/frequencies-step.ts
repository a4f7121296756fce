// Natural frequencies: K x = omega^2 M x.
import { InputError } from '../../errors.ts';
import { dotProduct } from '../../linalg/small.ts';
import type { SparseMatrix } from '../../linalg/sparse/matrix.ts';
import { AXES } from '../../materials/voigt.ts';
import { formatNumber } from '../../model/format.ts';
import type { Mechanics } from '../../solids/mechanics.ts';
import type { StepReport } from '../../solids/report.ts';
import {
  addModeFrame,
  assembleStiffness,
  checkModes,
  lackPotential,
  prepare,
  solveEigenproblem,
} from './modes.ts';
import type { Step } from './plan.ts';

/** A free body is shifted by this share of its stiffness over its mass, to make the matrix definite. */
const FREE_SHIFT = 1e-8;

export function frequenciesStep(mechanics: Mechanics, step: Step<'frequencies'>, report: StepReport): void {
  const { session, dofs, groups } = mechanics;
  using equations = prepare(mechanics, step, report).equations;
  const { assembler, reduction, solver } = equations;
  assembleStiffness(mechanics, equations, step);
  const K = assembler.matrix;
  const M = assembler.addAll(equations.second!, groups, 1, (group, element) => group.inertia(element));
  const trace = (matrix: SparseMatrix) => matrix.diagonal().reduce((sum, value) => sum + value, 0);
  if (!(trace(M) > 0)) throw new InputError('nothing that can move has any mass.', step.path);

  const motion = equations.freeMotion();
  if (!motion) solver.update();
  const free =
    motion !== undefined ||
    solver.direct!.vanishedRow >= 0 ||
    (!step.preload && solver.direct!.negativePivots > 0);
  const shift = free ? (FREE_SHIFT * trace(K)) / trace(M) : 0;
  if (free) {
    M.values.forEach((mass, i) => (K.values[i] += shift * mass));
    solver.update();
    if (solver.direct!.vanishedRow >= 0) throw equations.mechanism(solver.direct!.vanishedRow, step.path);
    session.warn(`Frequencies of 0 are motions without strain: ${motion ?? 'the model has a mechanism'}.`);
  }
  const pairs = solveEigenproblem(mechanics, equations, M, step, report);
  checkModes(mechanics, pairs, step, report);
  if (step.preload && lackPotential(mechanics, equations, mechanics.acting))
    session.warn(
      'The pressure of the preload is not conservative. The frequencies use the symmetric part of its stiffness.',
    );

  const translations = AXES.map((_, c) =>
    M.times(reduction.dofOf.map((dof) => Number(dofs.componentOf[dof] === c && c < session.body.dimensions))),
  );
  const [lowest, highest] = step.range ?? [0, Infinity];
  const modes = pairs.values
    .map((value, i) => {
      const x = pairs.vectors[i];
      const square = value - shift > 1e-6 * shift ? value - shift : 0;
      const masses = translations.map((force) => dotProduct(force, x) ** 2 / dotProduct(x, M.times(x)));
      return { number: i + 1, frequency: Math.sqrt(square) / (2 * Math.PI), masses, x };
    })
    .filter(({ frequency }) => frequency >= lowest && frequency <= highest);
  report.quantity(
    'frequencies',
    'Natural frequencies',
    'frequency',
    modes.map(({ frequency }) => frequency),
    { hidden: true },
  );
  const totalMass = Math.max(...translations.map((force) => force.reduce((sum, value) => sum + value, 0)));
  report.table({
    key: 'modes',
    label: 'Modes',
    columns: [
      { key: 'mode', label: 'Mode' },
      { key: 'frequency', label: 'Frequency', dimension: 'frequency' },
      ...AXES.map((axis) => ({
        key: `percentMass${axis.toUpperCase()}`,
        label: `Mass ${axis} (%)`,
        dimension: 'none' as const,
      })),
    ],
    rows: modes.map(({ number, frequency, masses }) => [
      number,
      frequency,
      ...masses.map((mass) => Number(((100 * mass) / totalMass).toFixed(2))),
    ]),
    note: 'Effective masses are shares of the mass that is free to move.',
  });
  for (const { number, frequency, x } of modes)
    addModeFrame(mechanics, report, `Mode ${number}: ${formatNumber(frequency)}`, reduction.expand(x));
}
