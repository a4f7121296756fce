// The paper's materials and cell, in SI.
import { probe } from '../../verification.ts';
import type { Result } from '../../results.ts';

export const method = 'higher-order-multiscale-thermomechanical-shell';
export const INDEPENDENT = 'independent calculation';

export const [COLD, WARM, HOT] = [373.15, 573.15, 773.15];
export const kelvins = (T: number) => `${T} K`;

/** Table 1, every 25 K. Its thermal moduli are not physical, so the expansion is that of the real materials. */
function material(constants: object, rowAt: (T: number) => object) {
  const temperatures = Array.from({ length: 29 }, (_, i) => 323.15 + 25 * i);
  return { ...constants, atTemperature: temperatures.map((T) => ({ temperature: kelvins(T), ...rowAt(T) })) };
}

export const MATERIALS = {
  SiC: material({ density: 3210, nu: 0.25, alpha: 4.5e-6 }, (T) => ({
    E: 350e9 - 3.04e7 * T,
    specificHeat: 660 + 1.915 * T - 1.491e-3 * T * T,
    conductivity: 250 + 0.02728 * T,
  })),
  C: material({ density: 1760, nu: 0.2, alpha: 2e-6 }, (T) => ({
    E: 220e9 - 1.1e5 * T,
    specificHeat: 710 + 1.781 * T - 1.976e-3 * T * T,
    conductivity: 8 + 0.02535 * T,
  })),
};

const BASE = { weft: 1, units: 'SI', materials: MATERIALS, initialTemperature: kelvins(COLD) };

/** A sphere of carbon with a radius of 0.35 in a cube of silicon carbide, whose edge is 1 m until it is stretched. */
export function sphereCell(discretisation: object) {
  const pattern = {
    type: 'spheres',
    arrangement: 'cubic',
    diameter: 0.7,
    fraction: (Math.PI * 0.7 ** 3) / 6,
  };
  return {
    ...BASE,
    geometry: { type: 'microstructure', pattern, ...discretisation },
    regions: { matrix: 'SiC', particle: 'C' },
  };
}

/** SiC, C and SiC along z, with carbon in the middle half. */
export function layeredCell(resolution: number[]) {
  const layers = [0.25, 0.5, 0.25].map((thickness, i) => ({ name: i === 1 ? 'core' : 'skin', thickness }));
  return {
    ...BASE,
    geometry: { type: 'microstructure', pattern: { type: 'layers', normal: 'z', layers }, resolution },
    regions: { skin: 'SiC', core: 'C' },
  };
}

export const HELD_TEMPERATURES = [
  { on: 'zmin', temperature: kelvins(COLD) },
  { on: 'zmax', temperature: kelvins(HOT) },
];
const CLAMPED_SIDES = ['xmin', 'xmax', 'ymin', 'ymax'].map((on) => ({ on, fixed: true }));
/** With these, the fields vary through the thickness only. */
export const SLIDING_SIDES = ['xmin', 'xmax', 'ymin', 'ymax'].map((on) => ({ on, [on[0]]: 0 }));

/** Example 5.1: a heated block of 1 cm with clamped sides. */
export function blockModel(cells: number, discretisation: object, analysis: object) {
  return {
    ...sphereCell(discretisation),
    structure: { cells: [cells, cells, cells], size: [0.01, 0.01, 0.01] },
    supports: [...HELD_TEMPERATURES, ...CLAMPED_SIDES],
    loads: [
      { type: 'heatSource', value: 5e9 },
      { type: 'bodyForce', value: [0, 0, -1e10] },
    ],
    analysis: { type: 'multiscaleShell', ...analysis },
  };
}

/** A component of a field at the node nearest a place, in the dataset of that label. */
export function probeIn(
  result: Result,
  label: string,
  key: string,
  component: number,
  place: number[],
): number {
  const datasets = result.datasets.filter((dataset) => dataset.label === label);
  return probe({ ...result, datasets }, key, component, place);
}
