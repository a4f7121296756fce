// Where a body with hyperelastic regions leaves the range of its elements or of its other laws.
import { initialModuli } from '../materials/hyperelastic.ts';
import type { MeshDomain } from '../results.ts';
import type { Body } from './body.ts';

/** The bulk modulus over the shear modulus, at a Poisson's ratio of about 0.475. */
const NEARLY_INCOMPRESSIBLE = 20;

export function lockingWarnings({ parts }: Body): string[] {
  const locked = parts.filter(({ region: { input }, type, formulation, section }) => {
    if (!input?.hyperelastic || section.kind === 'stress' || section.kind === 'bar') return false;
    const { K, G } = initialModuli(input.hyperelastic);
    return K > NEARLY_INCOMPRESSIBLE * G && type.order === 1 && formulation === 'full';
  });
  return [...new Set(locked.map(({ region }) => region.materialName))].map(
    (name) =>
      `"${name}" is nearly incompressible, and its linear elements may be far too stiff. Use quadratic ones, or element: bbar.`,
  );
}

/** The largest component of a recovered strain in the regions that are neither hyperelastic nor `exempt`. */
export function largestOrdinaryStrain(
  { parts }: Body,
  domain: MeshDomain,
  strain: Float32Array[],
  exempt: (part: number) => boolean = () => false,
): number {
  let [largest, start] = [0, 0];
  for (const [part, { region, cells, type }] of parts.entries()) {
    const nodes = domain.regionNodes.subarray(start, (start += cells.length * type.nodes.length));
    if (region.input?.hyperelastic || exempt(part)) continue;
    for (const values of strain)
      for (const node of nodes) largest = Math.max(largest, Math.abs(values[node]));
  }
  return largest;
}
