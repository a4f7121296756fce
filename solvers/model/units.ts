// Units of measure. A model's bare numbers and its results are in its own system: SI, mm, or
// any consistent one that Weft is not told the name of, as in a deck.
import { InputError } from '../errors.ts';

export const UNIT_SYSTEMS = ['SI', 'mm', 'consistent'] as const;
export type UnitSystem = (typeof UNIT_SYSTEMS)[number];

/** Per dimension: its name in messages, its unit in SI, its unit in mm. */
const DIMENSIONS = {
  none: ['a plain number', '', ''],
  angle: ['an angle', 'deg', 'deg'],
  length: ['a length', 'm', 'mm'],
  stress: ['a stress', 'Pa', 'MPa'],
  viscosity: ['a viscosity', 'Pa s', 'MPa s'],
  stressSquared: ['a squared stress', 'Pa²', 'MPa²'],
  density: ['a density', 'kg/m³', 't/mm³'],
  temperature: ['a temperature', 'K', 'K'],
  temperatureDifference: ['a temperature difference', 'K', 'K'],
  /** For results only. */
  celsius: ['a temperature', '°C', '°C'],
  fireTime: ['a time', 's', 's'],
  temperatureGradient: ['a temperature gradient', 'K/m', 'K/mm'],
  expansion: ['an expansion coefficient', '1/K', '1/K'],
  thermalStress: ['a stress per degree', 'Pa/K', 'MPa/K'],
  conductivity: ['a thermal conductivity', 'W/(m K)', 'mW/(mm K)'],
  heatFlux: ['a heat flux', 'W/m²', 'mW/mm²'],
  magneticField: ['a magnetic field', 'A/m', 'A/mm'],
  fluxDensity: ['a magnetic flux density', 'T', 'N/(A mm)'],
  area: ['an area', 'm²', 'mm²'],
  volume: ['a volume', 'm³', 'mm³'],
  force: ['a force', 'N', 'N'],
  moment: ['a moment', 'N m', 'N mm'],
  lineMoment: ['a moment per length', 'N m/m', 'N mm/mm'],
  areaDensity: ['a mass per area', 'kg/m²', 't/mm²'],
  lineLoad: ['a force per length', 'N/m', 'N/mm'],
  curvature: ['a curvature', '1/m', '1/mm'],
  secondMoment: ['a second moment of area', 'm⁴', 'mm⁴'],
  bendingStiffness: ['a bending stiffness', 'N m²', 'N mm²'],
  mass: ['a mass', 'kg', 't'],
  time: ['a time', 's', 's'],
  strainRate: ['a strain rate', '1/s', '1/s'],
  temperatureRate: ['a change of temperature per time', 'K/s', 'K/s'],
  power: ['a power', 'W', 'mW'],
  frequency: ['a frequency', 'Hz', 'Hz'],
  angularSpeed: ['an angular speed', 'rad/s', 'rad/s'],
  waveTime: ['a time', 's', 's'],
  speed: ['a speed', 'm/s', 'mm/s'],
  drag: ['a force per volume and slip', 'N/m⁴', 'N/mm⁴'],
  areaImpulse: ['an impulse per area', 'Pa s', 'MPa s'],
  areaEnergy: ['an energy per area', 'J/m²', 'mJ/mm²'],
  acceleration: ['an acceleration', 'm/s²', 'mm/s²'],
  specificHeat: ['a specific heat', 'J/(kg K)', 'mJ/(t K)'],
  heatCapacity: ['a heat capacity per volume', 'J/(m³ K)', 'mJ/(mm³ K)'],
  bodyForce: ['a force per volume', 'N/m³', 'N/mm³'],
  filmCoefficient: ['a film coefficient', 'W/(m² K)', 'mW/(mm² K)'],
  heatSource: ['a power per volume', 'W/m³', 'mW/mm³'],
  heatExchange: ['a power per volume and degree', 'W/(m³ K)', 'mW/(mm³ K)'],
  radiationConstant: ['a radiation constant', 'W/(m² K⁴)', 'mW/(mm² K⁴)'],
  energy: ['an energy', 'J', 'mJ'],
} as const satisfies Record<string, readonly [string, string, string]>;

export type Dimension = keyof typeof DIMENSIONS;

/** A size in SI, and the powers of metre, kilogram, second, kelvin, ampere and radian. */
interface Unit {
  factor: number;
  powers: number[];
}

const unit = (factor: number, ...powers: number[]): Unit => ({
  factor,
  powers: Array.from({ length: 6 }, (_, i) => powers[i] ?? 0),
});

const PREFIXES = new Map(
  Object.entries({ T: 1e12, G: 1e9, M: 1e6, k: 1e3, d: 0.1, c: 0.01, m: 1e-3, u: 1e-6, μ: 1e-6, n: 1e-9 }),
);

const PREFIXABLE = new Map(
  Object.entries({
    m: unit(1, 1),
    g: unit(1e-3, 0, 1),
    s: unit(1, 0, 0, 1),
    A: unit(1, 0, 0, 0, 0, 1),
    N: unit(1, 1, 1, -2),
    Pa: unit(1, -1, 1, -2),
    J: unit(1, 2, 1, -2),
    W: unit(1, 2, 1, -3),
    T: unit(1, 0, 1, -2, 0, -1),
    Hz: unit(1, 0, 0, -1),
  }),
);

const POUND_FORCE = 4.4482216152605;
const PSI = POUND_FORCE / 0.0254 ** 2;

const OTHERS = new Map(
  Object.entries({
    '1': unit(1),
    '%': unit(0.01),
    ppm: unit(1e-6),
    K: unit(1, 0, 0, 0, 1),
    degC: unit(1, 0, 0, 0, 1),
    degF: unit(5 / 9, 0, 0, 0, 1),
    rad: unit(1, 0, 0, 0, 0, 0, 1),
    deg: unit(Math.PI / 180, 0, 0, 0, 0, 0, 1),
    t: unit(1000, 0, 1),
    min: unit(60, 0, 0, 1),
    h: unit(3600, 0, 0, 1),
    rpm: unit((2 * Math.PI) / 60, 0, 0, -1, 0, 0, 1),
    bar: unit(1e5, -1, 1, -2),
    micron: unit(1e-6, 1),
    in: unit(0.0254, 1),
    ft: unit(0.3048, 1),
    lb: unit(0.45359237, 0, 1),
    lbf: unit(POUND_FORCE, 1, 1, -2),
    kip: unit(1000 * POUND_FORCE, 1, 1, -2),
    psi: unit(PSI, -1, 1, -2),
    ksi: unit(1e3 * PSI, -1, 1, -2),
    Msi: unit(1e6 * PSI, -1, 1, -2),
  }),
);

/** Kelvins at the zero of each temperature scale. */
const TEMPERATURE_ZEROS = new Map(Object.entries({ K: 0, degC: 273.15, degF: (459.67 * 5) / 9 }));

function lookUp(symbol: string): Unit | undefined {
  const whole = OTHERS.get(symbol) ?? PREFIXABLE.get(symbol);
  const prefix = PREFIXES.get(symbol[0]);
  const base = PREFIXABLE.get(symbol.slice(1));
  return whole ?? (prefix && base ? { factor: prefix * base.factor, powers: base.powers } : undefined);
}

function unknownUnit(symbol: string): InputError {
  const prefixed = [...PREFIXABLE.keys()].flatMap((base) => ['', ...PREFIXES.keys()].map((p) => p + base));
  const alike = [...OTHERS.keys(), ...prefixed].filter(
    (known) => known.toLowerCase() === symbol.toLowerCase(),
  );
  const hint = alike.length > 0 ? ` Letter case matters: did you mean ${alike.join(' or ')}?` : '';
  return new InputError(`"${symbol}" is not a unit that Weft knows.${hint}`);
}

/** NFKC turns superscripts into digits, the micro sign into mu, and hard spaces into plain ones. */
function normalise(text: string): string {
  return text
    .replace(/º/g, '°')
    .normalize('NFKC')
    .replace(/−/g, '-')
    .replace(/°\s*(?=[CF])|°/g, 'deg')
    .trim();
}

/** Products and powers of symbols. Everything after a slash divides, so "W/m K" is "W/(m K)". */
function parseUnit(text: string): Unit {
  const tokens = text.match(/[\p{L}%]+|\^?-?\d+|[^\s*·⋅.]/gu) ?? [];
  let next = 0;
  const product = (): Unit => {
    let result = unit(1);
    for (let sign = 1; next < tokens.length && tokens[next] !== ')';) {
      const token = tokens[next++];
      if (token === '/') {
        if (next === tokens.length) throw unknownUnit(text);
        sign = -1;
        continue;
      }
      const base = token === '(' ? product() : lookUp(token);
      if (!base || (token === '(' && tokens[next++] !== ')')) throw unknownUnit(base ? text : token);
      const power =
        sign * (/^\^?-?\d+$/.test(tokens[next] ?? '') ? Number(tokens[next++].replace('^', '')) : 1);
      const powers = result.powers.map((value, i) => value + power * base.powers[i]);
      result = { factor: result.factor * base.factor ** power, powers };
    }
    return result;
  };
  const result = product();
  if (next < tokens.length) throw unknownUnit(text);
  return result;
}

export function unitLabel(dimension: Dimension, system: UnitSystem): string {
  if (system === 'consistent' && dimension !== 'angle') return '';
  return DIMENSIONS[dimension][system === 'SI' ? 1 : 2];
}

function systemUnit(dimension: Dimension, system: UnitSystem): Unit {
  return parseUnit(normalise(unitLabel(dimension, system)));
}

/** A value given in SI, in the model's system. */
export function fromSI(value: number, dimension: Dimension, system: UnitSystem): number {
  return Number((value / systemUnit(dimension, system).factor).toPrecision(15));
}

/** A value of one system in another. Units without a name can only stay as they are. */
export function convertUnits(value: number, dimension: Dimension, from: UnitSystem, to: UnitSystem): number {
  if (from === to) return value;
  if (from === 'consistent' || to === 'consistent')
    throw new InputError(
      `has the units "${from}", which cannot be converted to "${to}". Use SI or mm in both.`,
    );
  return fromSI(value * systemUnit(dimension, from).factor, dimension, to);
}

/** A number of the model's system as a model file may give it. */
export function writtenQuantity(value: number, dimension: Dimension, system: UnitSystem): number | string {
  return dimension === 'temperature' && system !== 'consistent' ? `${value} K` : value;
}

/** The flux density of a unit magnetic field in empty space. */
export function vacuumPermeability(system: UnitSystem): number {
  return fromSI(1.25663706127e-6, 'fluxDensity', system) / fromSI(1, 'magneticField', system);
}

/** A decimal point or comma. "1,234" could be either 1.234 or 1234, and is refused. */
export function parseDecimal(digits: string): number {
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const readings = `${digits.replace(',', '.')} or ${digits.replace(',', '')}`;
    throw new InputError(`"${digits}" could mean ${readings}. Write one of these.`);
  }
  return Number(digits.replace(',', '.'));
}

/** Whether a quantity is written without a unit. */
export function isBare(input: number | string): boolean {
  return /^[\d\s.,e+-]*$/i.test(normalise(String(input)));
}

const LONGEST_QUANTITY = 100;

/** Reads 3.5, "3,5" or "3.5 GPa" as a number in the given system. */
export function parseQuantity(input: number | string, dimension: Dimension, system: UnitSystem): number {
  const text = normalise(String(input));
  const parts = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?)\s*(.*)$/.exec(
    text.slice(0, LONGEST_QUANTITY),
  );
  const [name] = DIMENSIONS[dimension];
  if (!parts || text.length > LONGEST_QUANTITY || /^(?!1\s*\/)[\d.,']/.test(parts[2])) {
    throw new InputError(`"${text.slice(0, LONGEST_QUANTITY)}" is not a number, with or without a unit.`);
  }
  const number = parseDecimal(parts[1]);
  let value = number;
  if (system === 'consistent' && dimension !== 'none' && dimension !== 'angle') {
    if (parts[2] !== '') throw new InputError(`"${text}" has a unit, but this model's units are not named.`);
  } else if (dimension === 'temperature') {
    const zero = TEMPERATURE_ZEROS.get(parts[2]);
    if (zero === undefined) throw new InputError(`"${text}" needs the unit K, degC or degF.`);
    value = zero + number * parseUnit(parts[2]).factor;
    if (value < -1e-9) throw new InputError(`"${text}" is below absolute zero.`);
  } else if (parts[2] !== '') {
    const given = parseUnit(parts[2]);
    const wanted = systemUnit(dimension, system);
    if (String(given.powers) !== String(wanted.powers)) {
      const actual = Object.values(DIMENSIONS).find(
        ([, si]) => String(parseUnit(normalise(si)).powers) === String(given.powers),
      );
      const example = dimension === 'none' ? '' : `, in ${unitLabel(dimension, system)} for example`;
      throw new InputError(
        `"${text}" is ${actual?.[0] ?? 'of another dimension'}, but ${name} is needed${example}.`,
      );
    }
    // Rounding off the conversion makes "3.5 GPa" exactly 3500 MPa.
    value = Number((number * (given.factor / wanted.factor)).toPrecision(15));
  }
  if (!Number.isFinite(value)) throw new InputError(`"${text}" is too large a number.`);
  return value;
}
