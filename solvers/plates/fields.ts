// The picture of a plate, and the fields of its states.
import type { SolveContext } from '../analysis.ts';
import { gatherElement } from '../fem/assembly.ts';
import { recover } from '../fem/recovery.ts';
import { largestOf } from '../model/presentation.ts';
import type { GlyphRequest } from '../preview/glyphs.ts';
import { previewMesh } from '../preview/mesh.ts';
import type { Field, MeshDomain, Result } from '../results.ts';
import { STRAINS } from './element.ts';
import type { Plate } from './plate.ts';
import type { PlateInput } from './schema.ts';

export const RESULTANTS = [
  'Force xx',
  'Force yy',
  'Force xy',
  'Moment xx',
  'Moment yy',
  'Moment xy',
  'Shear force xz',
  'Shear force yz',
];

export function platePicture(
  { geometry, regions, groups, supports }: PlateInput,
  context: SolveContext,
  loads: GlyphRequest[] = [],
): Result {
  const held = supports.map(({ on }, i): GlyphRequest => ({
    label: `Support ${i + 1}`,
    kind: 'support',
    on,
  }));
  return previewMesh(context.readMesh(geometry), { regions, groups, glyphs: [...held, ...loads] });
}

/** The node that deflects most, and by how much. */
export function peakDeflection({ dofs, body }: Plate, u: Float64Array): { node: number; value: number } {
  const w = dofs.gather(u, 2, body.mesh.nodeIds.length);
  // The margin picks the same one of two equal peaks in every unit system.
  const node = w.reduce((best, value, i) => (Math.abs(value) > Math.abs(w[best]) * (1 + 1e-6) ? i : best), 0);
  return { node, value: w[node] };
}

export function displacementFields({ dofs, body }: Plate, u: Float64Array): Field[] {
  const components = [0, 1, 2].map((c) => dofs.gather(u, c, body.mesh.nodeIds.length));
  const common = { dimension: 'length', location: 'point' } as const;
  return [
    { ...common, key: 'deflection', label: 'Deflection', kind: 'scalar', components: [components[2]] },
    { ...common, key: 'displacement', label: 'Displacement', kind: 'vector', components },
  ];
}

/** Scaled to a largest displacement of 1. */
export function modeFields(plate: Plate, u: Float64Array): Field[] {
  const largest =
    largestOf([...u.filter((_, dof) => plate.dofs.componentOf[dof] < 3)]) *
    (Math.sign(peakDeflection(plate, u).value) || 1);
  return displacementFields(
    plate,
    u.map((value) => value / largest),
  ).map((field) => ({ ...field, dimension: 'none' }));
}

/** At the nodes of each region: eight strains, and eight forces and moments per width. */
export function recoverState(plate: Plate, domain: MeshDomain, u: Float64Array) {
  const all = recover(domain, plate.groups, 2 * STRAINS, (group, element) => {
    const values = new Float64Array(group.size);
    gatherElement(group, element, u, values);
    group.evaluate(element, values, new Float64Array(group.size), false);
    const { strains, resultants } = group;
    return new Float64Array(2 * strains.length).map(
      (_, i) => (i & STRAINS ? resultants : strains)[STRAINS * Math.floor(i / (2 * STRAINS)) + (i % STRAINS)],
    );
  });
  return { strains: all.slice(0, STRAINS), resultants: all.slice(STRAINS) };
}

/** Those that are only rounding error beside the others are left out. */
export function resultantFields(plate: Plate, resultants: Float32Array[]): Field[] {
  const isMoment = (i: number) => i >= 3 && i < 6;
  const sizes = resultants.map((values, i) => largestOf([...values]) / (isMoment(i) ? plate.thickness : 1));
  const fields = RESULTANTS.map((label, i): Field => ({
    key:
      label[0].toLowerCase() +
      label
        .slice(1)
        .replace(/ (\w+)/g, (_, word: string) =>
          word.length > 2 ? word[0].toUpperCase() + word.slice(1) : word.toUpperCase(),
        ),
    label,
    dimension: isMoment(i) ? 'lineMoment' : 'lineLoad',
    kind: 'scalar',
    location: 'regionPoint',
    components: [resultants[i]],
  }));
  return fields
    .slice(0, plate.resolvesShear ? STRAINS : 6)
    .filter((_, i) => sizes[i] > 1e-7 * Math.max(...sizes));
}
