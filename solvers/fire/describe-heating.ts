// The heating of a section as figures, curves and fields.
import { formatNumber, formatQuantity } from '../model/format.ts';
import { fromSI, type Dimension } from '../model/units.ts';
import { addCheck, type Dataset, type Field, type Result } from '../results.ts';
import { SECTION_VIEW } from '../sections/picture.ts';
import type { HeatedSection } from './heated-section.ts';
import { TEMPERATURE_CURVE, type Heating } from './heating.ts';
import { locate, valueAt } from './network.ts';

const HEADING = 'Heating';
const BALANCE_ERROR = { heat: 0.01, water: 1e-3 };
/** In metres. */
const COARSEST_IN_CONCRETE = 0.03;
const HOTTEST_COVERED = 1200;
/** About the most that the tensile strength of concrete holds. */
const CRACKING_PRESSURE = 5e6;
const TABULATED = [20, 100, 200, 300, 400, 500, 600, 700, 735, 800, 900, 1000, 1200];
/** In the order of PORE_KEYS. */
const PORE_RESULTS: { key: string; label: string; dimension: Dimension }[] = [
  { key: 'porePressure', label: 'Pore pressure', dimension: 'stress' },
  { key: 'vapourContent', label: 'Vapour content', dimension: 'density' },
  { key: 'freeWater', label: 'Free water', dimension: 'density' },
];

/** The gas, the probes, the mean of each shape, and the hottest bar. */
function temperatureSeries({ geometry, network, mesh, gas, model }: HeatedSection, heating: Heating) {
  const over = (read: (values: Float32Array) => number) => heating.temperatures.map(read);
  const means = [
    ...Map.groupBy(network.areas.keys(), (site) => geometry.parts[network.partOfSite[site]].shape),
  ].map(([shape, sites]) => {
    const area = sites.reduce((sum, site) => sum + network.areas[site], 0);
    const { name, type } = model.section.shapes[shape];
    const y = over(
      (values) => sites.reduce((sum, site) => sum + network.areas[site] * values[site], 0) / area,
    );
    return { key: `mean${shape + 1}`, label: `Mean of ${name ?? `${type} ${shape + 1}`}`, y };
  });
  const bars = geometry.bars.map(({ y, z, host }) =>
    locate(mesh, [geometry.centroid[0] + y, geometry.centroid[1] + z], host),
  );
  const hottestBar = over((values) => Math.max(...bars.map((place) => valueAt(place, values))));
  return [
    { key: 'gas', label: 'Gas', y: heating.times.map(gas) },
    ...heating.probes.map(({ name, place }, i) => ({
      key: `probe${i + 1}`,
      label: name,
      y: over((values) => valueAt(place, values)),
    })),
    ...means,
    ...(bars.length > 0 ? [{ key: 'bar', label: 'Hottest bar', y: hottestBar }] : []),
  ];
}

function describePores(
  result: Result,
  { units }: HeatedSection,
  { times, pores, probes, masses }: Heating,
): void {
  const highest = pores.map((state) => fromSI(state.highest, 'stress', units));
  const value = highest.reduce((most, pressure) => Math.max(most, pressure));
  result.quantities.push({
    key: 'largestPorePressure',
    label: 'Largest pore pressure',
    section: HEADING,
    dimension: 'stress',
    value,
    headline: true,
    note: 'Absolute.',
  });
  if (value > fromSI(CRACKING_PRESSURE, 'stress', units))
    result.warnings.push(
      `The pore pressure reaches ${formatQuantity(value, 'stress', units)}. Real concrete would crack or spall, and this model does neither.`,
    );
  const [start, end] = masses!;
  result.quantities.push({
    key: 'massShares',
    label: 'Left in the pores at the end',
    section: HEADING,
    dimension: 'none',
    value: [end.water / (start.water + end.released) || 0, end.air / start.air],
    labels: ['water', 'air'],
    note: 'Over what was there at the start, or has been released by the cement.',
  });
  PORE_RESULTS.forEach(({ key, label, dimension }, k) => {
    const factor = fromSI(1, dimension, units);
    const series = probes
      .map(({ name }, i) => ({ label: name, x: times, y: pores.map((state) => factor * state.probes[i][k]) }))
      .filter(({ y }) => !Number.isNaN(y[0]));
    if (k === 0) series.unshift({ label: 'Highest', x: times, y: highest });
    if (series.length > 0)
      result.curves.push({
        key,
        label: `${label} over time`,
        section: HEADING,
        x: TEMPERATURE_CURVE.x,
        y: { label, dimension },
        series,
      });
  });
}

function describeMaterials(result: Result, { laws, units }: HeatedSection): void {
  const keys = ['conductivity', 'density', 'specificHeat'] as const;
  const labels = ['Conductivity', 'Density', 'Specific heat'];
  result.tables.push({
    key: 'thermalProperties',
    label: 'Thermal properties',
    section: HEADING,
    detail: true,
    columns: [
      { key: 'material', label: 'Material' },
      { key: 'temperature', ...TEMPERATURE_CURVE.y },
      ...keys.map((key, k) => ({ key, label: labels[k], dimension: key })),
    ],
    rows: [...laws].flatMap(([name, { properties }]) =>
      TABULATED.map((theta) => [
        name,
        theta,
        ...keys.map((key) => fromSI(properties[key](theta), key, units)),
      ]),
    ),
  });
}

export function describeHeating(result: Result, section: HeatedSection, heating: Heating): void {
  const { times, temperatures, outputs, errors, stopped } = heating;
  const series = temperatureSeries(section, heating);
  const last = temperatures.at(-1)!;
  const range = [Math.min, Math.max].map((extreme) => last.reduce((best, theta) => extreme(best, theta)));
  const end = formatQuantity(times.at(-1)!, 'fireTime', section.units);
  result.quantities.push({
    key: 'temperatureRange',
    label: `Temperature at ${end}`,
    section: HEADING,
    dimension: 'celsius',
    value: range,
    labels: ['lowest', 'highest'],
    headline: true,
  });
  result.tables.push({
    key: 'temperatures',
    label: 'Temperatures',
    section: HEADING,
    columns: [
      { key: 'time', ...TEMPERATURE_CURVE.x },
      ...series.map(({ key, label }) => ({ key, label, dimension: 'celsius' as const })),
    ],
    rows: outputs.map(({ index }) => [times[index], ...series.map(({ y }) => y[index])]),
  });
  result.curves.push({
    key: 'temperatureHistory',
    section: HEADING,
    ...TEMPERATURE_CURVE,
    series: series.map(({ key, label, y }) => ({
      label,
      x: times,
      y,
      style: key === 'gas' ? 'dashed' : undefined,
    })),
  });
  if (heating.masses) describePores(result, section, heating);
  describeMaterials(result, section);

  addCheck(result, HEADING, 'The heat that entered is stored', errors.heat, BALANCE_ERROR.heat);
  if (errors.water !== undefined)
    addCheck(result, HEADING, 'Water is conserved', errors.water, BALANCE_ERROR.water);
  if (stopped) {
    result.converged = false;
    result.warnings.push(`The heating stopped at ${end}: ${stopped}.`);
  }
  const hasConcrete = section.geometry.parts.some(
    ({ material }) => section.model.materials[material].type === 'concrete',
  );
  if (hasConcrete && section.elementSize > COARSEST_IN_CONCRETE * section.metre)
    result.warnings.push(
      'The elements are too large for the steep temperatures in concrete. Lower analysis.elementSize.',
    );
  if (section.hasCavity)
    result.warnings.push('No heat crosses the cavities of the section, so their far sides are too cool.');
  const hottest = temperatures.reduce((most, values) => values.reduce((a, b) => Math.max(a, b), most), 0);
  if (
    hottest > HOTTEST_COVERED &&
    Object.values(section.model.materials).some(({ type }) => type !== 'custom')
  )
    result.warnings.push(
      `The section reaches ${formatNumber(hottest, 4)} °C, and the Eurocode's properties end at ${HOTTEST_COVERED} °C.`,
    );
}

export function heatingDataset(
  { mesh, units }: HeatedSection,
  { times, temperatures, outputs }: Heating,
): Dataset {
  const scalar = { kind: 'scalar', location: 'regionPoint' } as const;
  const frames = (outputs.length > 0 ? outputs : [{ index: times.length - 1, pores: [] }]).map(
    ({ index, pores = [] }) => {
      const fields: Field[] = [
        {
          key: 'temperature',
          label: 'Temperature',
          dimension: 'celsius',
          ...scalar,
          components: [temperatures[index]],
        },
        ...pores.map((values, k) => {
          const factor = fromSI(1, PORE_RESULTS[k].dimension, units);
          return { ...PORE_RESULTS[k], ...scalar, components: [values.map((value) => factor * value)] };
        }),
        mesh.materials,
      ];
      return { label: formatQuantity(times[index], 'fireTime', units), time: times[index], fields };
    },
  );
  return { ...SECTION_VIEW, label: 'Section', domain: mesh.domain, frames };
}
