// The solid and its fibres as one domain, in which each fibre is a chain of line cells with a radius.
import { cellType } from '../../mesh/cell-types.ts';
import type { Field, MeshDomain, NumberArray } from '../../results.ts';
import type { BeamElement, Layout } from './layout.ts';

/** Lines for each beam element, and with more elements than FEW, which are then small in the picture. */
const [FINE, COARSE, FEW] = [4, 2, 10_000];

function joined<Values extends NumberArray>(
  type: new (length: number) => Values,
  ...parts: ArrayLike<number>[]
): Values {
  const all = new type(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export class Tubes {
  readonly domain: MeshDomain;
  /** Where each element is sampled, and the number of its first sample. An element shares its last with the next. */
  readonly places: number[];
  readonly firstSample: Int32Array;
  readonly samples: number;
  private readonly solid: MeshDomain;
  private readonly layout: Layout;
  /** The element of each line. */
  private readonly lines: BeamElement[];

  constructor(solid: MeshDomain, layout: Layout) {
    const { elements, fibres } = layout;
    const pieces = elements.length > FEW ? COARSE : FINE;
    this.solid = solid;
    this.layout = layout;
    this.places = Array.from({ length: pieces + 1 }, (_, i) => i / pieces);
    this.firstSample = new Int32Array(elements.length);
    this.lines = elements.flatMap((element) => Array<BeamElement>(pieces).fill(element));
    const nodes = solid.nodeIds.length;
    const [coordinates, ends]: number[][] = [[], []];
    for (const fibre of fibres) {
      coordinates.push(...fibre.nodes[0].position);
      for (const element of fibre.elements) {
        const first = (this.firstSample[element.index] = coordinates.length / 3 - 1);
        for (let i = 0; i < pieces; i++) {
          coordinates.push(...element.position(this.places[i + 1]));
          ends.push(nodes + first + i, nodes + first + i + 1);
        }
      }
    }
    const samples = (this.samples = coordinates.length / 3);
    const numbered = (ids: NumberArray, count: number) => {
      const last = (ids as Float64Array).reduce((most, id) => Math.max(most, id), 0);
      return joined(
        Float64Array,
        ids,
        Array.from({ length: count }, (_, i) => last + 1 + i),
      );
    };
    this.domain = {
      type: 'mesh',
      coordinates: joined(Float64Array, solid.coordinates, coordinates),
      nodeIds: numbered(solid.nodeIds, samples),
      cellIds: numbered(solid.cellIds, this.lines.length),
      cellTypes: joined(
        Uint8Array,
        solid.cellTypes,
        this.lines.map(() => cellType('line2').index),
      ),
      cellStart: joined(
        Int32Array,
        solid.cellStart,
        this.lines.map((_, i) => solid.cellNodes.length + 2 * (i + 1)),
      ),
      cellNodes: joined(Int32Array, solid.cellNodes, ends),
      regionNodes: joined(
        Int32Array,
        solid.regionNodes.map((node) => (node < nodes ? node : node + samples)),
        ends,
      ),
      copiedNodes: solid.copiedNodes,
      radii: joined(
        Float32Array,
        new Uint8Array(solid.cellIds.length),
        this.lines.map(({ fibre }) => fibre.family.section.radius),
      ),
    };
  }

  /** A field of the solid, with the given values at the samples or none. */
  fromSolid(field: Field, onFibres?: Float64Array[]): Field {
    const nodes = this.solid.nodeIds.length;
    const cells = field.location === 'cell';
    const none = new Float32Array(cells ? this.lines.length : this.samples).fill(NaN);
    const components = field.components.map((values, c) => {
      const parts = cells
        ? [values, none]
        : [values.subarray(0, nodes), onFibres?.[c] ?? none, values.subarray(nodes)];
      return onFibres ? joined(Float64Array, ...parts) : joined(Float32Array, ...parts);
    });
    return { ...field, components };
  }

  /** A field that has values at the samples only. */
  onFibres(field: Omit<Field, 'location' | 'kind'>): Field {
    const none = new Float32Array(this.solid.nodeIds.length).fill(NaN);
    const components = field.components.map((values) => joined(Float32Array, none, values));
    return { ...field, kind: components.length > 1 ? 'vector' : 'scalar', location: 'point', components };
  }

  /** The solid's regions, then the families. */
  regionField(regions: Field): Field {
    const { families } = this.layout;
    const first = regions.categories!.length;
    const numbers = new Map(families.map((family, i) => [family, first + i]));
    return {
      ...regions,
      components: [
        joined(
          Uint16Array,
          regions.components[0],
          this.lines.map(({ fibre }) => numbers.get(fibre.family)!),
        ),
      ],
      categories: [
        ...regions.categories!,
        ...families.map(({ material, label }) => `${material} (${label})`),
      ],
    };
  }
}
