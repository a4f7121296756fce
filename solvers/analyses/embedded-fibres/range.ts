// Where a model leaves the range of the method.
import { cellMeasure } from '../../mesh/mapping.ts';
import { typeOfCell, type Mesh } from '../../mesh/mesh.ts';
import { formatNumber } from '../../model/format.ts';
import { losesTorque } from './conditions.ts';
import type { Embedding } from './embedding.ts';
import { ENDS } from './fibre-schema.ts';
import { endNodes, solidSpacing, type Family, type Fibre } from './layout.ts';
import type { Response } from './response.ts';
import type { Coupling } from './schema.ts';
import { TANGENT, leverOf } from './unknowns.ts';
import { unit } from './vectors.ts';

/** Beam elements over the solid's. */
const [SHORTEST, LONGEST] = [0.9, 10];
const SMALL_STRAIN = 0.1;
/** Of the largest displacement. */
const NOTABLE_GAP = 0.02;
const SAMPLES = 200;
const CELLS_PER_CUBE: Record<string, number> = { tet: 6, wedge: 2, hex: 1 };

export function embeddedLength({ elements }: Fibre): number {
  const inside = elements.flatMap(({ segments, length }) =>
    segments.map(({ from, to }) => (to - from) * length),
  );
  return inside.reduce((sum, length) => sum + length, 0);
}

function meshWarnings(
  { locator }: Embedding,
  mesh: Mesh,
  family: Family,
  fibres: Fibre[],
  { method }: Coupling,
): string[] {
  const warnings: string[] = [];
  const outside =
    1 -
    fibres.reduce((sum, fibre) => sum + embeddedLength(fibre), 0) /
      fibres.reduce((sum, { length }) => sum + length, 0);
  if (outside > 1e-3 && !family.start && !family.end)
    warnings.push(
      `${formatNumber(100 * outside, 2)} % of "${family.label}" lies outside the solid, where it acts as a free beam.`,
    );
  const embedded = fibres.flatMap(({ elements }) => elements).filter(({ segments }) => segments.length > 0);
  const sampled = embedded.filter((_, i) => i % Math.ceil(embedded.length / SAMPLES) === 0);
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const size = mean(
    sampled.flatMap(({ segments }) =>
      segments.map(({ cell }) =>
        Math.cbrt(CELLS_PER_CUBE[typeOfCell(mesh, cell).shape] * cellMeasure(mesh, cell)),
      ),
    ),
  );
  if (method !== 'surface' && size < 0.99 * family.diameter) {
    warnings.push(
      `The solid's elements around "${family.label}" are ${formatNumber(size / family.diameter, 2)} times its diameter. A line load is singular: below 1, a finer mesh makes the result softer and no better.`,
    );
  }
  const points = sampled.map((element) => {
    const xi = (element.segments[0].from + element.segments[0].to) / 2;
    return { position: element.position(xi), tangent: unit(element.derivative(xi)) };
  });
  const ratio = mean(sampled.map(({ length }) => length)) / solidSpacing(locator, points);
  if ((family.elements || family.elementLength) && (ratio < SHORTEST || ratio > LONGEST)) {
    warnings.push(
      `The elements of "${family.label}" are ${formatNumber(ratio, 2)} times as long as the solid's. ${ratio < 1 ? 'The coupling may lock' : 'They follow the solid only roughly'}; 2.5 to 5 is best.`,
    );
  }
  return warnings;
}

export function layoutWarnings(embedding: Embedding, mesh: Mesh, coupling: Coupling): string[] {
  const { fibres, warnings } = embedding.layout;
  const locking = coupling.method === 'gaussPoints' || (coupling.order ?? 1) > 1;
  const rough = coupling.integration === 'elements' && coupling.method !== 'surface';
  return [
    ...warnings,
    ...[...Map.groupBy(fibres, ({ family }) => family)].flatMap(([family, own]) =>
      meshWarnings(embedding, mesh, family, own, coupling),
    ),
    ...(locking ? ['This coupling locks under a high penalty. Compare with linear mortar multipliers.'] : []),
    ...(rough ? ['Integration over whole elements fails the patch test. Compare with segments.'] : []),
  ];
}

export function stateWarnings(
  embedding: Embedding,
  response: Response,
  u: Float64Array,
  large: boolean,
): string[] {
  const warnings = new Set<string>();
  const moves = [u.subarray(0, embedding.unknowns.solid.count), ...response.displacement];
  const largestDisplacement = Math.max(
    ...moves.map((own) => own.reduce((most, x) => Math.max(most, Math.abs(x)), 0)),
  );
  for (const [fibre, { stress, lineLoad }] of response.peaks) {
    const { family } = fibre;
    if (stress > SMALL_STRAIN * family.section.E)
      warnings.add(
        `Strains in "${family.label}" exceed ${SMALL_STRAIN}, beyond the range of its elastic beams.`,
      );
    if (lineLoad / embedding.penalty > NOTABLE_GAP * largestDisplacement)
      warnings.add(
        `The penalty lets "${family.label}" slip by over ${100 * NOTABLE_GAP} % of the largest displacement. Raise it for a perfect bond.`,
      );
    for (const end of large ? ENDS : []) {
      const [moment, node] = [family[end]?.moment, endNodes(fibre)[end]];
      const first = embedding.unknowns.ofNode[node.index] + TANGENT;
      const tangent = node.tangent.map((x, k) => x + u[first + k] / leverOf(fibre));
      if (moment && losesTorque(fibre, moment, tangent, 0.05))
        warnings.add(
          `The ${end} of "${family.label}" has turned towards its moment, whose part about the axis is not carried.`,
        );
    }
  }
  return [...warnings];
}
