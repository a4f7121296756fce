// Down the chain: the stresses in a material's cell at one place of the structure.
import { analysisOfType } from '../../solvers/catalog.ts';
import { InputError } from '../../solvers/errors.ts';
import { dotProduct, largestEntry } from '../../solvers/linalg/small.ts';
import { sourceAxes } from '../../solvers/links/material.ts';
import { phaseStressTables, phaseStresses } from '../../solvers/links/phase-stress.ts';
import type { Place, PointState } from '../../solvers/links/point-state.ts';
import { VOIGT_LABELS, VOIGT_PAIRS, strainToVoigt, voigtIndex } from '../../solvers/materials/voigt.ts';
import { resolveMaterial } from '../../solvers/materials/material.ts';
import type { MaterialInput } from '../../solvers/materials/schema.ts';
import type { Data } from '../../solvers/model/form-schema.ts';
import { convertUnits } from '../../solvers/model/units.ts';
import { addCheck, type Dataset, type Result } from '../../solvers/results.ts';
import { valueOf } from '../../solvers/verification.ts';
import { ModelDocument } from '../model/document.ts';
import { loadModelText, type LoadedModel } from '../model/load.ts';

/** A cell's mean is exact on voxels. Smoothed fields, in the structure or a meshed cell, are about this close. */
const AGREEMENT = 0.02;
/** Of the largest stress: fields hold single precision. */
const NOISE = 2e-6;
const SECTION = 'Stresses in the phases';

export interface Recovery {
  name: string;
  /** The cell, under the strain and temperature of the place. */
  input: LoadedModel;
  /** Adds the phases' stresses to its result, and holds their mean against the structure's. */
  describe(result: Result): void;
}

/** The dataset with the loaded state: the chosen one, or else the last that is no set of modes. */
export function loadedDataset<Values>(
  { datasets }: Result<Values>,
  chosen?: { dataset: number; frame: number },
) {
  const own = chosen && datasets[chosen.dataset];
  if (own && !own.modes) return { ...own, frames: own.frames.slice(chosen.frame, chosen.frame + 1) };
  const last = datasets.findLast(({ modes }) => !modes);
  if (!last) throw new InputError('This run has no loaded state to look into.');
  return { ...last, frames: last.frames.slice(-1) };
}

/** Where only the structure's material has an expansion, its free strain is taken off. */
function withoutExpansion(state: PointState, material: MaterialInput): PointState {
  const { expansion } = resolveMaterial(material);
  if (!state.temperatureChange || !expansion) return { ...state, temperatureChange: 0 };
  const free = strainToVoigt(expansion);
  const warning =
    'The stress that unequal expansion causes between the phases is left out: the cell finds no expansion.';
  return {
    ...state,
    strain: state.strain.map((value, k) =>
      value === undefined ? value : value - state.temperatureChange * free[k],
    ),
    temperatureChange: 0,
    warnings: [...state.warnings, warning],
  };
}

function describeCell(result: Result, state: PointState, stress: number[]): void {
  const [{ domain, frames }] = result.datasets;
  const field = (key: string) => frames[0].fields.find((own) => own.key === key);
  if (!field('stress')) return;
  const phases = phaseStresses(domain, field('phase')!, field('stress')!);
  const fractions = valueOf<number[]>(result, 'volumeFractions');
  const mean = stress.map((_, k) =>
    dotProduct(
      fractions,
      phases.map((phase) => phase.mean[k]),
    ),
  );
  const largest = largestEntry([stress, ...phases.map((own) => own.mean)]);
  const cleaned = (values: number[]) =>
    values.map((value) => (Math.abs(value) < NOISE * largest ? 0 : value));
  const shared = { section: SECTION, dimension: 'stress', labels: VOIGT_LABELS } as const;
  const note = [`At ${state.where}, in the axes of the cell.`, ...state.notes].join(' ');
  result.quantities.unshift(
    { ...shared, key: 'structureStress', label: 'Stress of the structure', value: cleaned(stress), note },
    { ...shared, key: 'meanCellStress', label: 'Mean of the local stress', value: cleaned(mean) },
  );
  result.tables.unshift(
    ...phaseStressTables(
      phases.map((own) => ({ ...own, mean: cleaned(own.mean) })),
      SECTION,
    ),
  );
  const breach = largestEntry([mean.map((value, k) => value - stress[k])]) / largest;
  addCheck(result, SECTION, "The local stress averages to the structure's", breach || 0, AGREEMENT);
  result.warnings.push(...state.warnings);
}

/** `warnings` are those of the structure's run. */
export async function planRecovery(
  { model }: LoadedModel,
  dataset: Dataset,
  place: Place,
  warnings: string[],
): Promise<Recovery> {
  const analysis = analysisOfType(model.type)!;
  const { stateAt } = await analysis.loadSolver();
  if (!stateAt)
    throw new InputError(`Cell stresses are for solids, plates and laminates, not for "${model.type}".`);
  const found = stateAt(model.data, dataset, place);
  const linked = model.linkedMaterials.find(({ name }) => name === found.material);
  if (!linked)
    throw new InputError(`The material "${found.material}" at ${found.where} is not linked to a cell.`);
  const { source, name } = linked.link;
  if (source.model.type !== 'homogenize' || !linked.taken?.material.stiffness)
    throw new InputError(`"${name}" is no homogenization of stiffness, and so has no local stresses.`);
  const material = (model.data.materials as Record<string, MaterialInput>)[linked.name];
  const state = linked.taken.material.expansion ? found : withoutExpansion(found, material);

  const axes = sourceAxes(linked.settings);
  const inCell = <Value>(components: Value[]) =>
    VOIGT_PAIRS.map(([i, j]) => components[voigtIndex(axes.indexOf(i), axes.indexOf(j))]);
  const strain = Object.fromEntries(inCell(state.strain).map((value, k) => [VOIGT_LABELS[k], value]));
  const settings = source.document.data().analysis as Data;
  const properties = state.temperatureChange ? ['stiffness', 'expansion'] : ['stiffness'];
  const load = { strain, temperatureChange: state.temperatureChange || undefined };
  const title = `${source.model.title ?? name} at ${state.where}`;
  const document = new ModelDocument(source.document.text);
  // Of an ensemble, the first cell is the one whose fields are shown.
  document.set(`analysis=${JSON.stringify({ ...settings, samples: undefined, properties, load })}`);
  document.set(`title=${JSON.stringify(title)}`);
  const stress = inCell(state.stress).map((value) =>
    convertUnits(value, 'stress', model.units, source.model.units),
  );
  return {
    name: title.slice(0, 200),
    input: loadModelText(document.text, source.files),
    describe(result) {
      describeCell(result, state, stress);
      const own = warnings.filter((text) => !result.warnings.some((known) => text.endsWith(known)));
      result.warnings.push(...own.map((text) => `In the structure: ${text}`));
    },
  };
}
