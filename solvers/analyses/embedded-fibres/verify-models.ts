import { cellType } from '../../mesh/cell-types.ts';
import type { MeshDomain, Result } from '../../results.ts';
import type { Comparison } from '../../verification.ts';

export const METHOD = 'mortar-beam-in-solid';
export const PAPER = 'Steinbrecher et al. 2020';
export const INDEPENDENT = 'independent calculation';
export const FIELDS = { fields: true };

/** In SI, with the materials "solid" and "fibre". */
export function fibreModel(materials: object, geometry: object, rest: object, analysis: object = {}): object {
  return {
    weft: 1,
    units: 'SI',
    materials,
    geometry: { type: 'block', cell: 'hex8', ...geometry },
    regions: { all: 'solid' },
    ...rest,
    analysis: { type: 'embeddedFibres', ...analysis },
  };
}

/** The nodes of the solid and the samples of the fibres in the last frame, each with its value of a field. */
export function valuesOf(result: Result, key: string) {
  const { domain, frames } = result.datasets[0];
  const { coordinates, nodeIds, cellTypes, cellStart, cellNodes } = domain as MeshDomain;
  const firstSample = cellNodes[cellStart[cellTypes.indexOf(cellType('line2').index)]];
  const { components } = frames.at(-1)!.fields.find((field) => field.key === key)!;
  const all = Array.from(nodeIds, (_, node) => ({
    position: [...coordinates.subarray(3 * node, 3 * node + 3)],
    value: components.map((values) => values[node]),
  }));
  return { solid: all.slice(0, firstSample), fibres: all.slice(firstSample) };
}

/** The displacement of the last fibre's end. A run that stopped early has none. */
export function tipOf(result: Result): number[] {
  return result.converged ? valuesOf(result, 'displacement').fibres.at(-1)!.value : [NaN, NaN, NaN];
}

export function between(
  quantity: string,
  computed: number,
  low: number,
  high: number,
  source: string,
): Comparison {
  return { quantity, computed, reference: (low + high) / 2, tolerance: (high - low) / 2, source };
}

export function vanishes(quantity: string, computed: number, tolerance: number, source: string): Comparison {
  return { quantity, computed, reference: 0, tolerance, source };
}

/** That a figure reaches a bound, however far it goes beyond. */
export function atLeast(quantity: string, computed: number, bound: number, source: string): Comparison {
  return vanishes(`${quantity}: shortfall from ${bound}`, Math.max(0, bound - computed), 0, source);
}
