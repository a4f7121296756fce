// What the fibres do in one state, at the samples of their tubes.
import { norm } from '../../linalg/small.ts';
import { nodesOfCell } from '../../mesh/mesh.ts';
import type { Field } from '../../results.ts';
import type { Embedding } from './embedding.ts';
import type { BeamElement, Fibre } from './layout.ts';
import { lineLoadOf } from './ties.ts';
import type { Tubes } from './tubes.ts';
import { minus, plus, type Vector } from './vectors.ts';

/** A fibre's extremes, before values are averaged between elements. */
export interface Peaks {
  leastForce: number;
  greatestForce: number;
  /** In magnitude. */
  stress: number;
  moment: number;
  torque: number;
  lineLoad: number;
}

export class Response {
  readonly peaks = new Map<Fibre, Peaks>();
  readonly force: Float64Array;
  /** At the surface, from force and bending, with the sign of the force. */
  readonly stress: Float64Array;
  readonly curvature: Float64Array;
  readonly displacement: Float64Array[];
  /** NaN outside the solid. */
  readonly lineLoad: Float64Array[];
  readonly gap: Float64Array;
  private readonly embedding: Embedding;
  private readonly tubes: Tubes;
  private readonly u: Float64Array;

  constructor(embedding: Embedding, tubes: Tubes, u: Float64Array) {
    const empty = () => new Float64Array(tubes.samples).fill(NaN);
    this.embedding = embedding;
    this.tubes = tubes;
    this.u = u;
    [this.force, this.stress, this.curvature, this.gap] = [empty(), empty(), empty(), empty()];
    this.displacement = [empty(), empty(), empty()];
    this.lineLoad = [empty(), empty(), empty()];
    for (const fibre of embedding.layout.fibres) this.followBond(fibre);
    for (const beams of embedding.beams) {
      beams.elements.forEach((element, i) => {
        const { EA, EI, GJ, E, radius } = element.fibre.family.section;
        const peaks = this.peaks.get(element.fibre)!;
        beams.strains(i, u, tubes.places).forEach(({ stretch, curvature, torsion }, place) => {
          const at = tubes.firstSample[element.index] + place;
          this.force[at] = EA * stretch;
          this.curvature[at] = Number.isNaN(this.curvature[at])
            ? curvature
            : (this.curvature[at] + curvature) / 2;
          const bending = radius * this.curvature[at];
          // In pure bending, rounding must not choose the side.
          this.stress[at] = E * (stretch + (stretch < -1e-6 * bending ? -bending : bending));
          peaks.leastForce = Math.min(peaks.leastForce, EA * stretch);
          peaks.greatestForce = Math.max(peaks.greatestForce, EA * stretch);
          peaks.stress = Math.max(peaks.stress, E * (Math.abs(stretch) + radius * curvature));
          peaks.moment = Math.max(peaks.moment, EI * curvature);
          peaks.torque = Math.max(peaks.torque, GJ * Math.abs(torsion));
        });
      });
    }
  }

  /** The fibres' fields, then those of the solid. */
  fields(solid: Field[]): Field[] {
    const { tubes } = this;
    return [
      tubes.onFibres({
        key: 'fibreForce',
        label: 'Fibre force',
        dimension: 'force',
        components: [this.force],
      }),
      tubes.onFibres({
        key: 'fibreStress',
        label: 'Fibre stress',
        dimension: 'stress',
        components: [this.stress],
      }),
      tubes.onFibres({
        key: 'fibreCurvature',
        label: 'Change of curvature',
        dimension: 'curvature',
        components: [this.curvature],
      }),
      tubes.onFibres({
        key: 'lineLoad',
        label: 'Line load on the solid',
        dimension: 'lineLoad',
        components: this.lineLoad,
      }),
      tubes.onFibres({ key: 'gap', label: 'Gap', dimension: 'length', components: [this.gap] }),
      ...solid.map((field) =>
        tubes.fromSolid(field, field.key === 'displacement' ? this.displacement : undefined),
      ),
    ];
  }

  /** Line loads are linear between the multipliers. */
  private followBond(fibre: Fibre): void {
    const { tubes, u } = this;
    const { unknowns, penalty } = this.embedding;
    const known = this.embedding.multipliers
      .get(fibre)!
      .map((own) => ({ place: own.place, load: lineLoadOf(own, penalty, u) }));
    const lineLoad = known.reduce((most, { load }) => Math.max(most, norm(load)), 0);
    this.peaks.set(fibre, {
      leastForce: Infinity,
      greatestForce: -Infinity,
      stress: 0,
      moment: 0,
      torque: 0,
      lineLoad,
    });
    if (fibre.closed && known.length > 0)
      known.push({ ...known[0], place: known[0].place + fibre.elements.length });
    let next = 0;
    fibre.elements.forEach((element, i) => {
      tubes.places.forEach((xi, place) => {
        const at = tubes.firstSample[element.index] + place;
        const moved = unknowns.displacement(element, xi, u);
        moved.forEach((value, k) => (this.displacement[k][at] = value));
        const around = this.solidDisplacement(element, xi);
        if (!around) return;
        this.gap[at] = norm(minus(moved, around));
        while (next < known.length - 1 && known[next].place < i + xi) next++;
        const [before, after] = [known[Math.max(0, next - 1)], known[next]];
        const share =
          before === after ? 0 : Math.min(1, (i + xi - before.place) / (after.place - before.place));
        plus(before.load, share, minus(after.load, before.load)).forEach(
          (value, k) => (this.lineLoad[k][at] = value),
        );
      });
    });
  }

  private solidDisplacement(element: BeamElement, xi: number): Vector | undefined {
    const { locator, unknowns } = this.embedding;
    const segment = element.segments.find(({ from, to }) => from <= xi && xi <= to);
    if (!segment) return undefined;
    const nodes = nodesOfCell(locator.mesh, segment.cell);
    const N = new Float64Array(nodes.length);
    locator.mapping.load(segment.cell);
    if (!locator.mapping.find(element.position(xi))) return undefined;
    locator.mapping.shapeFunctions(N);
    return [0, 1, 2].map((k) =>
      N.reduce((sum, share, a) => sum + share * this.u[unknowns.solid.at(nodes[a], k)], 0),
    );
  }
}
