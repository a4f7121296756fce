// The materials as the laws have them, and where the model leaves their range.
import { formatQuantity } from '../../model/format.ts';
import type { Dimension } from '../../model/units.ts';
import type { Result } from '../../results.ts';
import { grossMoments } from '../../sections/properties.ts';
import type { Beam, Layer } from './beam.ts';
import { PULL_OUT } from './bond-law.ts';

const LAWS = 'Concrete and bond';
const CURVE_POINTS = 100;

export function adder(result: Result, section: string) {
  return (key: string, label: string, dimension: Dimension, value: number | number[], rest = {}) =>
    result.quantities.push({ key, label, section, dimension, value, ...rest });
}

export function describeLaws(result: Result, { concrete, layers }: Beam): void {
  const add = adder(result, LAWS);
  add('compressiveStrength', 'Compressive strength', 'stress', concrete.strength);
  add('tensileStrength', 'Tensile strength', 'stress', concrete.tensileStrength);
  result.tables.push({
    key: 'bond',
    label: 'Bond',
    section: LAWS,
    note: 'Where the peak is below the splitting stress, the limit has cut it off.',
    columns: [
      { key: 'name', label: 'Layer' },
      { key: 'cover', label: 'Cover', dimension: 'length' },
      { key: 'splittingStress', label: 'Splitting', dimension: 'stress' },
      { key: 'splittingSlip', label: 'Its slip', dimension: 'length' },
      { key: 'peakStress', label: 'Peak', dimension: 'stress' },
      { key: 'residualStress', label: 'Residual', dimension: 'stress' },
    ],
    rows: layers.map(({ name, cover, bond }) => [
      name,
      cover,
      bond.splittingStress,
      bond.peakSlip,
      bond.peakStress,
      bond.residualStress,
    ]),
  });
  result.curves.push({
    key: 'bondLaw',
    label: 'Bond stress over slip',
    section: LAWS,
    detail: true,
    x: { label: 'Slip', dimension: 'length' },
    y: { label: 'Bond stress', dimension: 'stress' },
    series: layers.map(({ name, bond }) => {
      const x = Array.from(
        { length: CURVE_POINTS + 1 },
        (_, i) => (1.5 * bond.residualSlip * i) / CURVE_POINTS,
      );
      return { label: name, x, y: x.map(bond.stress) };
    }),
  });
}

export function warnOfRange({ warnings }: Result, beam: Beam): void {
  const { layers, input, geometry, units, bondTensileStrength, concrete } = beam;
  const pullOut = PULL_OUT * bondTensileStrength;
  if (!input.bond?.limit && layers.some(({ bond }) => bond.splittingStress > pullOut))
    warnings.push(
      'The cover is so thick that steel pulls out before it splits, which the bond law does not describe. The bond ' +
        `stress is cut off at ${formatQuantity(pullOut, 'stress', units)}. Wires and strands hold far less, and ` +
        'need a longer transfer: give analysis.bond.limit.',
    );
  const { yy, zz, yz } = grossMoments(geometry);
  const isOffCentre = (weightOf: (layer: Layer) => number) => {
    const bars = layers.flatMap((layer) => layer.bars.map(({ y }) => [y, weightOf(layer)]));
    const [moment, total] = bars.reduce(([m, t], [y, weight]) => [m + y * weight, t + weight], [0, 0]);
    return Math.abs(moment) > 0.01 * total * geometry.size;
  };
  const forceOf = ({ area, steel, prestrain, input }: Layer) =>
    area * (input.prestress ?? steel.E * prestrain!);
  if (Math.abs(yz) > 0.01 * Math.sqrt(yy * zz) || isOffCentre(({ area }) => area) || isOffCentre(forceOf))
    warnings.push(
      'The section is not symmetric. The results hold only if the beam cannot bend sideways or twist.',
    );
  if (concrete.delay > 7e-5) warnings.push('A damage delay above 0.07 ms makes the concrete too strong.');
}
