import { InputError, type Path } from '../../errors.ts';
import { formatNumber } from '../../model/format.ts';
import { extentOf, sectionGeometry, type SectionGeometry } from '../../sections/geometry.ts';
import type { BeamInput, BeamModel } from './schema.ts';

const MOST_PARTICLES = 300_000;
const LEAST_ROWS = 4;
const DEFAULT_ROWS = 12;

/** The section's own check wants a prestress or a prestrain, where this analysis also takes a force. */
export function geometryOf({ section, materials }: BeamModel): SectionGeometry {
  const tendons = section.tendons?.map((group, i) => {
    const given = [group.force, group.prestress, group.prestrain].filter((value) => value !== undefined);
    if (given.length !== 1)
      throw new InputError('needs one of force, prestress and prestrain.', ['section', 'tendons', i]);
    return group.force ? { ...group, prestrain: 0 } : group;
  });
  return sectionGeometry({ ...section, tendons }, Object.keys(materials), ['section']);
}

/** The numbers of spacings along the beam and over its height. */
export function divisionsOf({ length, spacing }: BeamInput, height: number): number[] {
  return [length, height].map((size) => Math.ceil(size / (spacing ?? height / DEFAULT_ROWS) - 1e-6));
}

function validateMaterials({ materials, analysis }: BeamModel, { parts, bars }: SectionGeometry): void {
  for (const { material, shape } of parts) {
    const path = ['section', 'shapes', shape];
    if (materials[material].type !== 'damagePlasticity')
      throw new InputError(`is of "${material}", but shapes must be of a damagePlasticity concrete.`, path);
    if (material !== parts[0].material)
      throw new InputError(`is of "${material}", but all shapes must be of one concrete.`, path);
  }
  if (bars.length === 0) throw new InputError('needs at least one tendon or bar.', ['section']);
  for (const { material, path } of bars) {
    if (materials[material].type === 'hardeningSteel') continue;
    throw new InputError(`"${material}" is no hardeningSteel.`, ['section', ...path, 'material']);
  }
  for (const { input, path } of bars) {
    if (!('debonded' in input) || 2 * Number(input.debonded) < analysis.length) continue;
    throw new InputError(`${input.debonded} at each end leaves no bond.`, ['section', ...path, 'debonded']);
  }
}

function validatePlates(input: BeamInput): void {
  const { length, supports = [], loads = [] } = input;
  const noise = 1e-9 * length;
  const refuse = (cause: string, ...path: Path) => {
    throw new InputError(cause, ['analysis', ...path]);
  };
  for (const [key, plates] of Object.entries({ supports, loads })) {
    plates.forEach(({ at, width }, i) => {
      const [from, to] = [at - width / 2, at + width / 2];
      if (from > -noise && to < length + noise) return;
      refuse(`reaches from ${formatNumber(from)} to ${formatNumber(to)}, and so beyond the beam.`, key, i);
    });
  }
  supports.forEach(({ at, width }, i) => {
    const other = supports.findIndex((plate) => Math.abs(plate.at - at) < (plate.width + width) / 2 - noise);
    if (other < i) refuse(`overlaps support ${other + 1}.`, 'supports', i);
  });
  if (supports.length === 1 || (loads.length > 0 && supports.length === 0))
    refuse(`are ${supports.length}, but a beam needs at least 2.`, 'supports');
  for (const key of ['largestDeflection', 'duration'] as const)
    if (input[key] && loads.length === 0) refuse('has no effect without loads.', key);
  if (input.largestDeflection && input.largestDeflection > length / 10)
    refuse(
      `${input.largestDeflection} is over a tenth of the length, and so not small.`,
      'largestDeflection',
    );
}

export function validate(model: BeamModel): void {
  const { analysis } = model;
  const geometry = geometryOf(model);
  validateMaterials(model, geometry);
  const [bottom, top] = extentOf(geometry.parts, 0, 1);
  const height = top - bottom;
  if (analysis.length < height)
    throw new InputError(`${analysis.length} is less than the height, ${formatNumber(height)}.`, [
      'analysis',
      'length',
    ]);
  validatePlates(analysis);
  const [columns, rows] = divisionsOf(analysis, height);
  const particles = (columns + 1) * (rows + 1);
  const path = ['analysis', 'spacing'];
  if (rows < LEAST_ROWS)
    throw new InputError(
      `${analysis.spacing} is over a quarter of the height, ${formatNumber(height)}.`,
      path,
    );
  if (particles > MOST_PARTICLES)
    throw new InputError(`gives ${particles} particles, and the limit is ${MOST_PARTICLES}.`, path);
}
