// The one formatter for tables, legends and reports.
import { unitLabel, type Dimension, type UnitSystem } from './units.ts';

const DIGITS = 5;

/** Units that engineers read more easily, with their size in SI and in mm. */
const DISPLAY_UNITS: Partial<Record<Dimension, [label: string, SI: number, mm: number][]>> = {
  stress: [
    ['GPa', 1e9, 1e3],
    ['MPa', 1e6, 1],
    ['kPa', 1e3, 1e-3],
    ['Pa', 1, 1e-6],
  ],
  length: [
    ['m', 1, 1e3],
    ['mm', 1e-3, 1],
    ['µm', 1e-6, 1e-3],
  ],
  force: [
    ['kN', 1e3, 1e3],
    ['N', 1, 1],
  ],
  moment: [
    ['kN m', 1e3, 1e6],
    ['N m', 1, 1e3],
    ['N mm', 1e-3, 1],
  ],
  areaDensity: [['kg/m²', 1, 1e-9]],
  lineLoad: [['kN/m', 1e3, 1]],
  curvature: [['1/m', 1, 1e-3]],
  bendingStiffness: [
    ['kN m²', 1e3, 1e9],
    ['N m²', 1, 1e6],
    ['N mm²', 1e-6, 1],
  ],
  power: [['W', 1, 1e3]],
  heatFlux: [
    ['kW/m²', 1e3, 1],
    ['W/m²', 1, 1e-3],
  ],
  fireTime: [['min', 60, 60]],
  waveTime: [
    ['ms', 1e-3, 1e-3],
    ['µs', 1e-6, 1e-6],
    ['ns', 1e-9, 1e-9],
  ],
  speed: [['m/s', 1, 1e3]],
  areaImpulse: [['Pa s', 1, 1e-6]],
  areaEnergy: [['J/m²', 1, 1e-3]],
  specificHeat: [['J/(kg K)', 1, 1e6]],
  filmCoefficient: [['W/(m² K)', 1, 1e-3]],
  expansion: [['10⁻⁶/K', 1e-6, 1e-6]],
  thermalStress: [['MPa/K', 1e6, 1]],
  conductivity: [['W/(m K)', 1, 1]],
  heatCapacity: [['MJ/(m³ K)', 1e6, 1]],
  density: [['kg/m³', 1, 1e-12]],
  fluxDensity: [
    ['T', 1, 1e-3],
    ['mT', 1e-3, 1e-6],
    ['µT', 1e-6, 1e-9],
  ],
};

export function formatNumber(value: number, digits = DIGITS): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'n/a' : String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e7)
    ? String(rounded)
    : rounded.toExponential().replace('+', '');
}

export interface Formatter {
  unit: string;
  /** The size of `unit` in the model's system. */
  scale: number;
  format(value: number): string;
  /** To a fixed last digit, for entries that are read side by side. */
  aligned(value: number): string;
}

/** One unit for a set of values, chosen by the largest of them. */
export function formatterFor(dimension: Dimension, system: UnitSystem, largest: number): Formatter {
  const column = system === 'SI' ? 1 : 2;
  const choices = (system === 'consistent' ? undefined : DISPLAY_UNITS[dimension]) ?? [];
  const size = Math.abs(largest) || 1;
  const choice = choices.find((candidate) => size >= candidate[column]) ?? choices.at(-1);
  const scale = choice?.[column] ?? 1;
  const exponent = Math.floor(Math.log10(Math.abs(largest) / scale || 1));
  const format = (value: number) => formatNumber(value / scale);
  return {
    unit: choice?.[0] ?? unitLabel(dimension, system),
    scale,
    format,
    aligned(value) {
      if (!Number.isFinite(value)) return format(value);
      if (Math.abs(value) < 0.5 * scale * 10 ** (exponent - DIGITS + 1)) return '0';
      return exponent >= -3 && exponent < 7
        ? (value / scale).toFixed(Math.max(0, DIGITS - 1 - exponent))
        : format(value);
    },
  };
}

export function formatQuantity(value: number, dimension: Dimension, system: UnitSystem): string {
  const { format, unit } = formatterFor(dimension, system, value);
  return `${format(value)} ${unit}`.trim();
}

export function formatBytes(bytes: number, digits = 3): string {
  return bytes >= 1e9 ? `${formatNumber(bytes / 1e9, digits)} GB` : `${formatNumber(bytes / 1e6, digits)} MB`;
}

/** "a, b and c", cut short when long. */
export function formatList(items: readonly (string | number)[], last = 'and', most = 12): string {
  if (items.length > most) return `${items.slice(0, most).join(', ')} and ${items.length - most} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${last} ${items.at(-1)}`;
}
