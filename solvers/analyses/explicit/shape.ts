// What the kernels need of an element's undeformed shape. Other linear cells are boxes with repeated corners.
import type { Part } from '../../fem/body.ts';
import { FREQUENCY, GRADIENTS, HOURGLASS, MOBILITY, MOMENTS } from '../../linalg/kernels/explicit/layout.ts';
import { SHAPE_SLOTS, VOLUME } from '../../linalg/kernels/explicit/layout.ts';
import { cellType, type CellName } from '../../mesh/cell-types.ts';
import { accurateMapping, type CellMapping } from '../../mesh/mapping.ts';
import { largestRowSum, strainFrequency } from './frequency.ts';
import type { Law } from './law.ts';

/** The cell's node at each corner of the box. */
export const CORNERS: Partial<Record<CellName, number[]>> = {
  quad4: [0, 1, 2, 3],
  hex8: [0, 1, 2, 3, 4, 5, 6, 7],
  triangle3: [0, 1, 2, 2],
  wedge6: [0, 1, 2, 2, 3, 4, 5, 5],
  tet4: [0, 1, 2, 2, 3, 3, 3, 3],
};

const SIGNS = cellType('hex8').nodes.map((node) => node.map((x) => 2 * x - 1));
/** The axes whose coordinates a mode is the product of. */
const MODES = [
  [0, 1],
  [0, 2],
  [1, 2],
  [0, 1, 2],
];

export class ElementShape {
  /** After `load`: the numbers of the kernels, and the mass of each node. */
  readonly values = new Float64Array(SHAPE_SLOTS);
  readonly masses: Float64Array;
  private readonly corners: number[];
  private readonly mapping: CellMapping;
  private readonly extent: number;
  private readonly density: number;
  private readonly hourglassModulus: number;
  private readonly frequency: (G: Float64Array) => number;
  /** Per hourglass mode, its value at each node. */
  private readonly patterns: number[][];
  private readonly gradients: Float64Array;
  private readonly local: Float64Array;
  private readonly gammas: Float64Array;
  private readonly sums = new Float64Array(16);
  private readonly squaredEdges = [0, 0, 0];

  constructor({ type, section }: Part, law: Law, hourglass: number) {
    const nodes = type.nodes.length;
    const corners = (this.corners = CORNERS[type.name]!);
    this.mapping = accurateMapping(type);
    this.extent = section.extent;
    this.density = law.density;
    this.hourglassModulus = hourglass * law.modulus;
    this.frequency = strainFrequency(law.stiffness);
    const modes = nodes === type.dimension + 1 ? [] : MODES.slice(0, type.dimension === 3 ? 4 : 1);
    this.patterns = modes.map((axes) => {
      const pattern = type.nodes.map(() => 0);
      corners.forEach(
        (node, corner) => (pattern[node] += axes.reduce((sign, k) => sign * SIGNS[corner][k], 1)),
      );
      return pattern;
    });
    this.masses = new Float64Array(nodes);
    this.gradients = new Float64Array(3 * nodes);
    this.local = new Float64Array(3 * nodes);
    this.gammas = new Float64Array(4 * nodes);
  }

  load(coordinates: Float64Array, connectivity: Int32Array, element: number): void {
    const { values, masses, gradients, corners, sums } = this;
    this.mapping.load(coordinates, connectivity, element * masses.length);
    const volume = (values[VOLUME] = this.integrate());
    sums.fill(0);
    for (let a = 0; a < masses.length; a++) {
      for (let i = 0; i < 3; i++) {
        values[GRADIENTS + 3 * corners.indexOf(a) + i] = gradients[3 * a + i];
        for (let j = 0; j < 3; j++)
          sums[3 * i + j] += (volume * gradients[3 * a + i] * gradients[3 * a + j]) / masses[a];
      }
    }
    values[MOBILITY] = largestRowSum(sums, 3);
    values[FREQUENCY] = this.frequency(sums) + this.loadHourglass(volume);
  }

  scaleMass(factor: number): void {
    for (let a = 0; a < this.masses.length; a++) this.masses[a] *= factor;
    this.values[FREQUENCY] /= factor;
    this.values[MOBILITY] /= factor;
  }

  /** Sets the masses and the mean gradients, with which any mesh passes the patch test. Returns the volume. */
  private integrate(): number {
    const { mapping, masses, gradients, local } = this;
    const { weights } = mapping.rule;
    let volume = 0;
    masses.fill(0);
    gradients.fill(0);
    for (let q = 0; q < weights.length; q++) {
      const share = weights[q] * mapping.at(q) * this.extent;
      volume += share;
      mapping.gradients(q, local, 0);
      for (let k = 0; k < local.length; k++) gradients[k] += share * local[k];
      for (let a = 0; a < masses.length; a++)
        masses[a] += this.density * share * mapping.values[q * masses.length + a];
    }
    for (let k = 0; k < gradients.length; k++) gradients[k] /= volume;
    return volume;
  }

  private measureEdges(): void {
    const { corners, squaredEdges } = this;
    const { positions, type } = this.mapping;
    for (let axis = 0; axis < type.dimension; axis++) {
      squaredEdges[axis] = 0;
      for (let k = 0; k < 3; k++) {
        let sum = 0;
        for (let corner = 0; corner < corners.length; corner++)
          sum += SIGNS[corner][axis] * positions[3 * corners[corner] + k];
        squaredEdges[axis] += ((2 * sum) / corners.length) ** 2;
      }
    }
  }

  /**
   * A mode gets the stiffness of pure bending along the longest of its axes, so that flat elements neither lock
   * nor give way. Returns a bound of the modes' squared frequencies.
   */
  private loadHourglass(volume: number): number {
    const { values, masses, gradients, gammas, patterns, sums, corners } = this;
    const { positions } = this.mapping;
    const nodes = masses.length;
    this.measureEdges();
    patterns.forEach((pattern, mode) => {
      const longest = MODES[mode].reduce((most, axis) => Math.max(most, this.squaredEdges[axis]), 0);
      const meanSquare = mode === 3 ? 1 / 9 : 1 / 3;
      const stiffness = (4 * meanSquare * this.hourglassModulus * volume) / (longest * corners.length ** 2);
      values[HOURGLASS + mode] = stiffness;
      gammas.set(pattern, mode * nodes);
      for (let k = 0; k < 3; k++) {
        let moment = 0;
        for (let a = 1; a < nodes; a++) moment += pattern[a] * (positions[3 * a + k] - positions[k]);
        values[MOMENTS + 3 * mode + k] = moment;
        for (let a = 0; a < nodes; a++) gammas[mode * nodes + a] -= moment * gradients[3 * a + k];
      }
      for (let a = 0; a < nodes; a++) gammas[mode * nodes + a] *= Math.sqrt(stiffness / masses[a]);
    });
    sums.fill(0);
    for (let i = 0; i < patterns.length; i++) {
      for (let j = 0; j < patterns.length; j++)
        for (let a = 0; a < nodes; a++) sums[4 * i + j] += gammas[i * nodes + a] * gammas[j * nodes + a];
    }
    return largestRowSum(sums, 4);
  }
}
