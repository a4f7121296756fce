// Linear homogenization of a periodic cell: stiffness with thermal expansion, conductivity, permeability.
import type { SolveContext } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { buildCell } from '../../homogenization/build-cell.ts';
import { namedPhases, phaseField, type Cell, type CellSolution } from '../../homogenization/cell.ts';
import { solveEnsemble } from '../../homogenization/ensemble.ts';
import { largestEntry } from '../../linalg/small.ts';
import { TENSOR_PROPERTIES } from '../../materials/material.ts';
import { AXES, VOIGT_LABELS, strainFromVoigt } from '../../materials/voigt.ts';
import { describeMicrostructure } from '../../microstructure/describe.ts';
import { formatNumber } from '../../model/format.ts';
import { resolveRegions } from '../../model/regions.ts';
import { Workspace } from '../../parallel/workspace.ts';
import { addDensity, emptyResult, type Field, type Result } from '../../results.ts';
import { describeEstimates } from './describe-estimates.ts';
import { describeExpansion } from './describe-expansion.ts';
import { describeModulus } from './describe-modulus.ts';
import { effectiveTensors } from './effective.ts';
import { MACRO_SECTION, applyMacroLoad } from './macro-load.ts';
import {
  SECTIONS,
  problemOf,
  solvedProperties,
  type PhaseTensors,
  type SolvedProperty,
} from '../../homogenization/problems.ts';
import { wantedProperties, type HomogenizeModel } from './schema.ts';

export { estimateMemory } from './memory.ts';

const CONVERGENCE = {
  label: 'Convergence',
  x: { label: 'Iteration', dimension: 'none' },
  y: { label: 'Relative error', dimension: 'none', logarithmic: true },
} as const;

/** Expansion is a quotient of results, and their errors grow in it by about this factor. */
const EXPANSION_MARGIN = 30;

/** What an ensemble gives confidence intervals for. */
const MEASURED = [
  'youngsModuli',
  'shearModuli',
  'poissonRatios',
  'bulkModulus',
  'shearModulus',
  'planeBulkModulus',
  'planeShearModulus',
  ...TENSOR_PROPERTIES,
];

function caseNames(property: SolvedProperty, { expansions }: PhaseTensors): readonly string[] {
  if (property !== 'stiffness') return AXES;
  return expansions ? [...VOIGT_LABELS, 'temperature'] : VOIGT_LABELS;
}

function describePhases(result: Result, { regions, fractions }: Cell): void {
  const section = 'Phases';
  const { phases } = namedPhases({ regions, fractions });
  result.tables.push({
    key: 'phases',
    label: 'Phases',
    section,
    columns: [
      { key: 'region', label: 'Region' },
      { key: 'material', label: 'Material' },
      { key: 'volumeFraction', label: 'Volume fraction', dimension: 'none' },
    ],
    rows: phases.map(({ key, materialName, fraction }) => [key, materialName, fraction]),
  });
  result.quantities.push({
    key: 'volumeFractions',
    label: 'Volume fractions',
    section,
    dimension: 'none',
    value: phases.map(({ fraction }) => fraction),
    labels: phases.map(({ key }) => key),
    hidden: true,
  });
  addDensity(
    result,
    section,
    regions.map(({ material }, i) => ({ material, fraction: fractions[i] })),
  );
}

function describeConvergence(
  result: Result,
  property: SolvedProperty,
  names: readonly string[],
  solution: CellSolution,
) {
  if (solution.histories.length === 0) return;
  result.curves.push({
    key: `${property}Convergence`,
    section: SECTIONS[property],
    ...CONVERGENCE,
    convergence: true,
    series: solution.histories.map((history, i) => ({ label: names[i], x: [...history.keys()], y: history })),
  });
}

function solveCell(model: HomogenizeModel, context: SolveContext, workspace: Workspace): Result {
  const { tolerance, maximumIterations, load } = model.analysis;
  const wanted = wantedProperties(model);
  context.progress({ stage: 'Reading the geometry', fraction: 0 });
  const regions = resolveRegions(model.regions, model.materials);
  const cell = buildCell(model.geometry, regions, { ...model.analysis, wanted }, context);
  const problems = solvedProperties(wanted).map((property) => {
    const tensors = problemOf(cell.regions, property, wanted);
    if (tensors.moduli.every((modulus) => largestEntry(modulus) === 0)) {
      throw new InputError(`no part of the cell has any ${property}.`, ['regions']);
    }
    const names = caseNames(property, tensors);
    return { property, tensors, names, work: names.length * tensors.moduli[0].length };
  });
  const totalWork = problems.reduce((total, { work }) => total + work, 0);

  const result = emptyResult();
  result.warnings.push(...cell.warnings);
  const fields: Field[] = [];
  let workDone = 0;
  for (const { property, tensors, names, work } of problems) {
    context.progress({ stage: SECTIONS[property], fraction: workDone / totalWork });
    let target = tensors.expansions ? tolerance / EXPANSION_MARGIN : tolerance;
    const onIteration = (loadCase: number, history: number[]) => {
      const share = Math.log(history[0] / history[history.length - 1]) / Math.log(history[0] / target);
      const cases = loadCase + Math.min(1, Math.max(0, share || 0));
      const stage = `${SECTIONS[property]}, load case ${loadCase + 1} of ${names.length}`;
      const curve = { ...CONVERGENCE, label: `${SECTIONS[property]}: convergence` };
      const point = { curve, series: names[loadCase], x: history.length - 1, y: history[history.length - 1] };
      context.progress({ stage, fraction: (workDone + (work * cases) / names.length) / totalWork, point });
    };
    for (let attempt = 0; ; attempt++) {
      using _ = workspace.scope();
      const solution = cell.solve(workspace, {
        ...tensors,
        tolerance: target,
        maximumIterations,
        onIteration,
      });
      const effective = effectiveTensors(solution, tensors);
      const reached = Math.max(effective.accuracy, effective.thermal?.accuracy ?? 0);
      if (solution.converged && reached > tolerance && attempt < 2) {
        target *= (0.3 * tolerance) / reached;
        continue;
      }
      const worst = Math.max(reached, ...solution.histories.map((history) => history.at(-1)!));
      if (!(worst <= tolerance)) {
        result.converged = false;
        result.warnings.push(
          `The ${property} did not converge: its error may be ${formatNumber(worst, 2)}, against a tolerance of ` +
            `${formatNumber(tolerance)}. Raise analysis.maximumIterations or the tolerance.`,
        );
      }
      describeModulus(result, cell, property, tensors.moduli, effective, solution.guaranteed);
      result.material = { ...result.material, [property]: effective.modulus };
      if (effective.thermal) result.material.expansion = strainFromVoigt(effective.thermal.expansion);
      describeExpansion(result, cell, tensors, effective);
      describeConvergence(result, property, names, solution);
      fields.push(
        ...applyMacroLoad(
          result,
          property,
          load,
          effective,
          solution,
          context,
          cell.domain.type === 'grid' || cell.cellFields ? 'cell' : 'regionPoint',
        ),
      );
      break;
    }
    workDone += work;
  }

  describeEstimates(result, cell, model.geometry, wanted);
  describePhases(result, cell);
  if (cell.generated) describeMicrostructure(result, cell.generated.microstructure, cell.generated.fractions);
  if (context.fields) {
    fields.unshift(phaseField(cell));
    result.datasets.push({ label: 'Cell', domain: cell.domain, frames: [{ label: 'Macro load', fields }] });
  }
  return result;
}

export function solve(model: HomogenizeModel, context: SolveContext): Result {
  using workspace = new Workspace(context.threads);
  const { samples } = model.analysis;
  if (!samples || model.geometry.type !== 'microstructure') return solveCell(model, context, workspace);
  const settings = { samples, measured: MEASURED, firstOnly: MACRO_SECTION };
  return solveEnsemble(model.geometry, settings, context, (geometry, own) =>
    solveCell({ ...model, geometry }, own, workspace),
  );
}
