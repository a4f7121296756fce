// What the frequency and buckling steps share.
import { InputError } from '../../errors.ts';
import { gatherElement } from '../../fem/assembly.ts';
import { elementCount, type ElementGroup, type ElementMatrix } from '../../fem/element.ts';
import { Equations } from '../../fem/equations.ts';
import { lowestEigenpairs, type Eigenpairs } from '../../linalg/sparse/lanczos.ts';
import type { SparseMatrix } from '../../linalg/sparse/matrix.ts';
import { seededRandom } from '../../random.ts';
import { addCheck } from '../../results.ts';
import { displacementField, magnitude, peakOf } from '../../solids/describe-mechanics.ts';
import type { Mechanics } from '../../solids/mechanics.ts';
import type { StepReport } from '../../solids/report.ts';
import { Restraints } from '../../solids/restraints.ts';
import type { Step } from './plan.ts';

type EigenStep = Step<'frequencies' | 'buckling'>;

function symmetricPart({ values, stride }: ElementMatrix): ElementMatrix {
  return {
    stride,
    values: values.map((value, i) => (value + values[(i % stride) * stride + Math.floor(i / stride)]) / 2),
  };
}

/** Calls `of` with each element's share of u. */
function at<Group extends ElementGroup>(
  u: Float64Array,
  of: (group: Group, element: number, values: Float64Array) => ElementMatrix | undefined,
) {
  return (group: Group, element: number) => {
    const values = new Float64Array(group.size);
    gatherElement(group, element, u, values);
    return of(group, element, values);
  };
}

function followerGroups(mechanics: Mechanics, { load }: Mechanics['acting'][number]): ElementGroup[] {
  return mechanics.loadGroups(load, true).filter(({ tangent }) => tangent !== 'none');
}

/** How pressure and centrifugal load change as the body moves. Exact where the load has a potential. */
export function addLoadStiffness(
  mechanics: Mechanics,
  { assembler }: Equations,
  target: SparseMatrix,
  acting: Mechanics['acting'],
  u: Float64Array,
): void {
  for (const entry of acting) {
    const tangent = at(u, (group, element, values) =>
      symmetricPart(group.evaluate(element, values, values.slice(), true)!),
    );
    assembler.addAll(target, followerGroups(mechanics, entry), entry.factor, tangent);
  }
}

/** Whether the loads do work round a closed path, as pressure on a free end does. Their stiffness is then unsymmetric. */
export function lackPotential(
  mechanics: Mechanics,
  { reduction }: Equations,
  acting: Mechanics['acting'],
): boolean {
  const random = seededRandom(1);
  const [x, y] = [0, 1].map(() =>
    reduction.expand(new Float64Array(reduction.size).map(() => random() - 0.5)),
  );
  let [skew, squares] = [0, 0];
  for (const load of acting) {
    for (const group of followerGroups(mechanics, load)) {
      const [p, q, force] = [0, 1, 2].map(() => new Float64Array(group.size));
      for (let element = 0; element < elementCount(group); element++) {
        const { values, stride } = group.evaluate(element, p.fill(0), force, true)!;
        gatherElement(group, element, x, p);
        gatherElement(group, element, y, q);
        for (let i = 0; i < group.size; i++) {
          for (let j = 0; j < group.size; j++) {
            const entry = load.factor * values[i * stride + j];
            skew += entry * (p[i] * q[j] - q[i] * p[j]);
            squares += (entry * p[i] * q[j]) ** 2;
          }
        }
      }
    }
  }
  return Math.abs(skew) > 1e-4 * Math.sqrt(squares);
}

export function addStressStiffness(
  { groups, state }: Mechanics,
  { assembler }: Equations,
  target: SparseMatrix,
  u: Float64Array,
  factor: number,
): void {
  state.large = false;
  assembler.addAll(
    target,
    groups,
    factor,
    at(u, (group, element, values) => group.stressStiffness(element, values)),
  );
}

/** Leaves the stiffness in the assembler's matrix. A preload adds its stress stiffness, and its load stiffness if it follows. */
export function assembleStiffness(
  mechanics: Mechanics,
  equations: Equations,
  step: EigenStep,
  follows = true,
): void {
  const { state, session } = mechanics;
  const K = equations.assembler.matrix;
  const u = step.preload ? mechanics.u : new Float64Array(mechanics.dofs.count);
  const linearPreload = step.preload && !mechanics.large;
  const temperature = step.preload ? mechanics.temperature : session.initialTemperature;
  Object.assign(state, {
    // A body vibrates about its deformed shape; linear buckling superposes stresses on the undeformed one.
    large: step.preload && step.type === 'frequencies',
    elastic: !step.preload || linearPreload,
    materialOnly: linearPreload,
    temperature,
  });
  equations.assembler.assemble(mechanics.bodyTerms, u, true);
  Object.assign(state, { materialOnly: false, elastic: false });
  if (linearPreload) addStressStiffness(mechanics, equations, K, u, 1);
  if (step.preload && follows) addLoadStiffness(mechanics, equations, K, mechanics.acting, u);
}

export function solveEigenproblem(
  mechanics: Mechanics,
  equations: Equations,
  B: SparseMatrix,
  step: EigenStep,
  report: StepReport,
): Eigenpairs {
  const direct = equations.solver.direct!;
  if (direct.negativePivots > 0)
    throw new InputError('the preload is beyond the first buckling load.', step.path);
  report.progress('finding modes', 0.4);
  return lowestEigenpairs(equations.assembler.matrix, B, direct, step.modes);
}

export function checkModes(
  mechanics: Mechanics,
  pairs: Eigenpairs,
  step: EigenStep,
  report: StepReport,
): void {
  addCheck(
    mechanics.session.result,
    report.section,
    'A count of negative pivots shows that no mode was missed',
    pairs.missed,
    0,
  );
  if (pairs.values.length < step.modes)
    mechanics.session.warn(
      `${report.section} found ${pairs.values.length} of the ${step.modes} modes asked for.`,
    );
}

export function addModeFrame(mechanics: Mechanics, report: StepReport, label: string, u: Float64Array): void {
  const { value } = peakOf(displacementField(mechanics, u).components, magnitude);
  const largest = u.reduce((most, entry) => (Math.abs(entry) > Math.abs(most) ? entry : most));
  const field = displacementField(
    mechanics,
    u.map((entry) => (entry * Math.sign(largest)) / value),
  );
  report.frame(label, [{ ...field, label: 'Mode shape', dimension: 'none' }]);
}

export function prepare(mechanics: Mechanics, step: EigenStep, report: StepReport) {
  const { session, dofs, groups } = mechanics;
  report.progress('assembling', 0);
  // Modes are elastic, so the matrix is symmetric.
  mechanics.state.elastic = true;
  const restraints = new Restraints(session, step, dofs, new Float64Array(dofs.count), () => 1);
  const equations = new Equations(
    session.workspace,
    session.body,
    dofs,
    restraints.reduction,
    groups,
    'direct',
    true,
  );
  return { restraints, equations };
}
