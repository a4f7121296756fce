// The frames of the path, on the interfaces alone, on the particles alone and on the whole body.
import type { READING } from '../../interfaces/element.ts';
import { domainOf } from '../../fem/recovery.ts';
import { norm } from '../../linalg/small.ts';
import { MeshBuilder, bodyCells } from '../../mesh/mesh.ts';
import { MATRIX } from '../../microstructure/schema.ts';
import type { Dimension } from '../../model/units.ts';
import type { CurvePoint, Dataset, Field, MeshDomain } from '../../results.ts';
import { StepReport } from '../../solids/report.ts';
import { readingAt, stateAt, type CrackElement } from './cracks.ts';
import type { Specimen } from './specimen.ts';

export const CURVE_KEY = 'loadPath';
const MOST_FRAMES = 120;

const READINGS: [key: keyof typeof READING, label: string, dimension: Dimension][] = [
  ['opening', 'Opening', 'length'],
  ['slip', 'Slip', 'length'],
  ['normalTraction', 'Normal traction', 'stress'],
  ['shearTraction', 'Shear traction', 'stress'],
];

/** Both faces of each element, on the nodes of the body. */
function interfaceDomain({ mechanics, cracks }: Specimen): MeshDomain {
  const { coordinates, nodeIds } = mechanics.session.body.mesh;
  const builder = new MeshBuilder();
  cracks.elements.forEach(({ group, upper, lower }, i) => {
    for (const nodes of [upper, lower]) builder.addCell(i + 1, group.elements.mapping.type, nodes);
  });
  const mesh = { ...builder.finish(), coordinates, nodeIds };
  return domainOf({ mesh, parts: [{ regionIndex: 0, cells: bodyCells(mesh) }] });
}

/** Some cells of a domain, with its points, so that both share their fields. */
function partOfDomain(domain: MeshDomain, cells: number[]): MeshDomain {
  const { cellStart } = domain;
  const slots = cells.flatMap((cell) =>
    Array.from({ length: cellStart[cell + 1] - cellStart[cell] }, (_, i) => cellStart[cell] + i),
  );
  const starts = new Int32Array(cells.length + 1);
  cells.forEach((cell, i) => (starts[i + 1] = starts[i] + cellStart[cell + 1] - cellStart[cell]));
  return {
    ...domain,
    cellTypes: Uint8Array.from(cells, (cell) => domain.cellTypes[cell]),
    cellIds: Float64Array.from(cells, (cell) => domain.cellIds[cell]),
    cellStart: starts,
    cellNodes: Int32Array.from(slots, (slot) => domain.cellNodes[slot]),
    regionNodes: Int32Array.from(slots, (slot) => domain.regionNodes[slot]),
  };
}

/** Per node of an element, its nearest integration points. Extrapolation would overshoot at a crack's front. */
function nearestPoints({ group }: CrackElement): number[][] {
  const { type, rule } = group.elements.mapping;
  const place = ([r, s]: number[]) => (type.shape === 'triangle' ? [r, s, 1 - r - s] : [r, s]);
  return type.nodes.map(place).map((node) => {
    const gaps = rule.points.map((point) => norm(place(point).map((x, k) => x - node[k])));
    return [...gaps.keys()].filter((q) => gaps[q] < Math.min(...gaps) + 1e-9);
  });
}

export class Film extends StepReport {
  private readonly specimen: Specimen;
  private readonly views: { dataset: Dataset; fieldsOf(solid: Field[], interfaces: Field[]): Field[] }[] = [];
  private readonly nearest: Map<unknown, number[][]>;
  private point: CurvePoint = { x: 0, y: 0 };
  private stepsPerFrame = 1;

  constructor(specimen: Specimen, generated: boolean) {
    const { session } = specimen.mechanics;
    super(session, 'fracture', 0, 1);
    this.specimen = specimen;
    const { elements } = specimen.cracks;
    this.nearest = new Map(
      [...Map.groupBy(elements, ({ group }) => group)].map(([group, [first]]) => [
        group,
        nearestPoints(first),
      ]),
    );
    if (!session.context.fields) return;
    const { domain, regionField, body } = session;
    const add = (
      label: string,
      own: MeshDomain,
      fieldsOf: (solid: Field[], interfaces: Field[]) => Field[],
    ) => this.views.push({ dataset: { label, domain: own, curve: CURVE_KEY, frames: [] }, fieldsOf });
    const withDamage = (solid: Field[], [damage]: Field[]) =>
      elements.length === 0
        ? solid
        : [...solid, { ...damage, components: [damage.components[0].map((value) => value || 0)] }];
    if (elements.length > 0)
      add('Interfaces', interfaceDomain(specimen), (solid, interfaces) => [...interfaces, solid[1]]);
    const [regions] = regionField.components;
    const inside = [...regions.keys()].filter((cell) => body.regions[regions[cell]].key !== MATRIX);
    if (generated && inside.length > 0 && inside.length < regions.length)
      add('Particles', partOfDomain(domain, inside), (solid) => solid.slice(0, 2));
    add('Body', domain, (solid, interfaces) => [...withDamage(solid, interfaces), regionField]);
  }

  /** Makes this the point of the next frame. Returns whether a step of this number should have one. */
  moveTo({ x, y }: CurvePoint, step: number): boolean {
    this.point = { x, y };
    return this.views.length > 0 && step % this.stepsPerFrame === 0;
  }

  override frame(label: string, solid: Field[], time?: number): void {
    if (this.views.length === 0) return;
    const interfaces = this.interfaceFields();
    for (const { dataset, fieldsOf } of this.views) {
      const earlier = dataset.frames.filter((frame) => frame.label !== label);
      dataset.frames = [...earlier, { label, time, point: this.point, fields: fieldsOf(solid, interfaces) }];
    }
    this.specimen.mechanics.session.result.datasets = this.views.map(({ dataset }) => dataset);
  }

  /** Drops every other frame, once there are too many. */
  thin(): void {
    if (!(this.views[0]?.dataset.frames.length > MOST_FRAMES)) return;
    for (const { dataset } of this.views) dataset.frames = dataset.frames.filter((_, i) => i % 2 === 0);
    this.stepsPerFrame *= 2;
  }

  private interfaceFields(): Field[] {
    const fieldOf = (key: string, label: string, dimension: Dimension, values: Float32Array): Field => ({
      ...{ key, label, dimension, kind: 'scalar', location: 'point' },
      components: [values],
    });
    return [
      fieldOf(
        'damage',
        'Interface damage',
        'none',
        this.atNodes(({ group }, point) => stateAt(group, point, 'damage')),
      ),
      ...READINGS.map(([key, label, dimension]) =>
        fieldOf(
          key,
          label,
          dimension,
          this.atNodes(({ group }, point) => readingAt(group, point, key)),
        ),
      ),
    ];
  }

  private atNodes(valueAt: (element: CrackElement, point: number) => number): Float32Array {
    const { mechanics, cracks } = this.specimen;
    const [sums, counts] = [0, 1].map(() => new Float32Array(mechanics.session.body.mesh.nodeIds.length));
    for (const element of cracks.elements) {
      const { group, index, upper, lower } = element;
      this.nearest.get(group)!.forEach((points, a) => {
        const mean =
          points.reduce((sum, q) => sum + valueAt(element, index * group.points + q), 0) / points.length;
        for (const node of [upper[a], lower[a]]) {
          sums[node] += mean;
          counts[node]++;
        }
      });
    }
    return sums.map((sum, node) => sum / counts[node]);
  }
}
