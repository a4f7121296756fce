// Linear bending, frequencies and buckling of laminated plates.
import type { SolveContext } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import type { Equations } from '../../fem/equations.ts';
import { regionField } from '../../fem/fields.ts';
import { domainOf } from '../../fem/recovery.ts';
import { lowestEigenpairs, type Eigenpairs } from '../../linalg/sparse/lanczos.ts';
import { formatNumber } from '../../model/format.ts';
import { stockinessWarnings } from '../../model/proportions.ts';
import { Workspace } from '../../parallel/workspace.ts';
import {
  modeFields,
  peakDeflection,
  platePicture,
  recoverState,
  resultantFields,
} from '../../plates/fields.ts';
import { Plate, SUPPORTS } from '../../plates/plate.ts';
import type { GlyphRequest } from '../../preview/glyphs.ts';
import { addCheck, emptyResult, type MeshDomain, type Result } from '../../results.ts';
import { bend } from './bending.ts';
import { loadVector } from './loads.ts';
import type { PlateModel } from './schema.ts';

export { stateAt } from './point-state.ts';

const USUAL_MODES = 4;
/** Over the thickness: a plate that deflects more than this before it buckles does not stay flat. */
const FLAT = 0.05;
const CRIMPING = 0.9;

export function draw(model: PlateModel, context: SolveContext): Result {
  const glyphs = model.loads.map((load, i): GlyphRequest => ({
    label: `Load ${i + 1}`,
    kind: 'load',
    on: load.on,
    direction: Array.isArray(load.value)
      ? load.value
      : load.type === 'pressure'
        ? [0, 0, -load.value]
        : undefined,
  }));
  return platePicture(model, context, glyphs);
}

/** Rigid motions are left out. A shift of the size of the first bending mode makes room for them. */
function vibrate(plate: Plate, equations: Equations, count: number): Eigenpairs {
  const { assembler, solver, reduction, second } = equations;
  const rigid = plate.freeMotions(true).length + plate.freeMotions(false).length;
  const shift =
    rigid &&
    Math.min(
      ...plate.state.sections.map(
        ({ stiffness, inertia }) => stiffness[5][5] / (inertia[0] * plate.box.size ** 4),
      ),
    );
  assembler.assemble(plate.terms, new Float64Array(plate.dofs.count), true);
  const M = assembler.addAll(second!, plate.groups, 1, (group, element) => group.inertia(element));
  M.values.forEach((mass, i) => (assembler.matrix.values[i] += shift * mass));
  solver.update();
  if (solver.direct!.vanishedRow >= 0) throw equations.mechanism(solver.direct!.vanishedRow, SUPPORTS);
  const pairs = lowestEigenpairs(assembler.matrix, M, solver.direct!, count + rigid);
  return {
    ...pairs,
    values: pairs.values.slice(rigid).map((value) => Math.sqrt(Math.max(0, value - shift)) / (2 * Math.PI)),
    vectors: pairs.vectors.slice(rigid).map((vector) => reduction.expand(vector)),
  };
}

function buckle(
  result: Result,
  plate: Plate,
  equations: Equations,
  domain: MeshDomain,
  loads: Float64Array,
  count: number,
): Eigenpairs {
  const { u } = plate.deflect(equations, loads);
  const inPlane = loads.some((value, dof) => value && plate.dofs.componentOf[dof] < 2);
  const pairs = inPlane ? plate.buckle(equations, u, count) : undefined;
  if (!pairs?.values.length)
    throw new InputError('put no part of the plate in compression, so it cannot buckle.', ['loads']);
  const [first] = pairs.values;
  if (-(pairs.nearestNegative ?? -Infinity) < 0.99 * first)
    result.warnings.push(
      `Reversed, the load causes buckling sooner: at a factor of about ${formatNumber(pairs.nearestNegative!, 3)}.`,
    );
  if (first * plate.crimping(u) > CRIMPING)
    result.warnings.push(
      'The force in the plane nears the transverse shear stiffness, where a core crimps. The waves are then as short as the mesh allows.',
    );
  if (first * Math.abs(peakDeflection(plate, u).value) > FLAT * plate.thickness)
    result.warnings.push(
      'The plate bends from the start, under a lateral load or through an unsymmetric laminate. The factors only mark where that bending grows fast.',
    );
  const fields = resultantFields(plate, recoverState(plate, domain, u).resultants);
  result.datasets.push({
    label: 'Before buckling',
    domain,
    frames: [{ label: 'Under the loads as given', fields: [...fields, regionField(plate.body)] }],
  });
  return pairs;
}

export function solve(model: PlateModel, context: SolveContext): Result {
  using workspace = new Workspace(context.threads);
  const { task, modes: count = USUAL_MODES } = model.analysis;
  context.progress({ stage: 'Assembling', fraction: 0 });
  const plate = new Plate(model, context);
  plate.useMaterials(model.materials);
  const result = { ...emptyResult(), warnings: [...plate.body.mesh.warnings] };
  result.warnings.push(...stockinessWarnings('plate', plate.box.size, plate.thickness, context.units));
  const domain = domainOf(plate.body);
  const loads = loadVector(plate, model.loads);
  using equations = plate.equations(workspace, task === 'frequencies' ? undefined : loads);
  if (task !== 'frequencies') plate.factorise(equations);
  context.progress({ stage: 'Solving', fraction: 0.4 });
  if (task === 'bending') {
    const fields = [...bend(result, model, plate, equations, domain, loads), regionField(plate.body)];
    result.datasets.push({ label: 'Bending', domain, frames: [{ label: 'Under load', fields }] });
    return result;
  }

  const { values, vectors, missed } =
    task === 'frequencies'
      ? vibrate(plate, equations, count)
      : buckle(result, plate, equations, domain, loads, count);
  const kind =
    task === 'frequencies'
      ? ({ key: 'frequencies', label: 'Frequency', section: 'Frequencies', dimension: 'frequency' } as const)
      : ({
          key: 'bucklingFactors',
          label: 'Buckling factor',
          section: 'Buckling',
          dimension: 'none',
        } as const);
  const { section, label, dimension } = kind;
  result.quantities.push({ ...kind, value: values, hidden: true });
  result.tables.push({
    key: 'modes',
    label: 'Modes',
    section,
    columns: [
      { key: 'mode', label: 'Mode' },
      { key: 'value', label, dimension },
    ],
    rows: values.map((value, i) => [i + 1, value]),
    note: task === 'frequencies' ? 'Rigid motions are not listed.' : 'Of a perfect, elastic plate.',
  });
  addCheck(result, section, 'A count of negative pivots shows that no mode was missed', missed, 0);
  if (values.length < count)
    result.warnings.push(`${values.length} of the ${count} modes asked for were found.`);
  const frames = vectors.map((vector, i) => ({
    label: `Mode ${i + 1}: ${formatNumber(values[i])}`,
    fields: modeFields(plate, vector),
  }));
  result.datasets.push({ label: section, modes: true, domain, frames });
  return result;
}
