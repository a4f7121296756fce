// A section made ready for heating: its mesh, its faces, and the laws of its parts.
import { InputError, atField, within } from '../errors.ts';
import { formatNumber } from '../model/format.ts';
import { fromSI, type UnitSystem } from '../model/units.ts';
import { emptyResult, type Result } from '../results.ts';
import { momentsOf, sectionGeometry } from '../sections/geometry.ts';
import { SECTION_VIEW, meshSection } from '../sections/picture.ts';
import { describeGeometry } from '../sections/properties.ts';
import { exposureGlyphs, facesOf } from './exposure.ts';
import { networkOf } from './network.ts';
import { Pores } from './pores.ts';
import { ZERO_CELSIUS, type HeatingModel } from './schema.ts';
import { Potential, converterOf, gasTemperature, thermalProperties } from './thermal-laws.ts';

const DEFAULT_ELEMENT = 0.008;
const INNER_GROWTH = 3;
const MOST_NODES = 30_000;

export function heatedSection(model: HeatingModel, units: UnitSystem) {
  if (units === 'consistent')
    throw new InputError('must be SI or mm, because the laws of fire have units.', ['units']);
  const { materials, analysis } = model;
  const toSI = converterOf(units);
  const metre = fromSI(1, 'length', units);
  const geometry = sectionGeometry(model.section, Object.keys(materials), ['section']);
  const size = analysis.elementSize ?? Math.min(DEFAULT_ELEMENT * metre, geometry.size / 20);
  const refuseSize = (nodes: number) => {
    if (nodes <= MOST_NODES) return;
    const cause = `makes about ${formatNumber(nodes, 2)} nodes; the limit is ${MOST_NODES}.`;
    throw new InputError(`${formatNumber(size)} ${cause} Raise it, or use symmetry.`, [
      'analysis',
      'elementSize',
    ]);
  };
  refuseSize(
    geometry.parts.reduce((sum, { edges }) => sum + momentsOf(edges).area, 0) / (INNER_GROWTH * size) ** 2,
  );
  const mesh = atField(['section'], () => meshSection({ ...geometry, bars: [] }, INNER_GROWTH * size, size));
  refuseSize(mesh.domain.nodeIds.length);

  const initial = analysis.initialTemperature - ZERO_CELSIUS;
  const laws = new Map(
    [...new Set(geometry.parts.map(({ material }) => material))].map((name) => {
      const input = materials[name];
      const properties = thermalProperties(input, toSI);
      const given = input.type === 'concrete' ? input.pores : undefined;
      if (given && !(initial >= 0 && initial <= 90))
        throw new InputError('must be from 0 to 90 °C for concrete with pores.', [
          'analysis',
          'initialTemperature',
        ]);
      const law = {
        properties,
        enthalpy: new Potential((theta) => properties.density(theta) * properties.specificHeat(theta)),
        conduction: new Potential(properties.conductivity),
        pores: given && within(['materials', name, 'pores'], () => new Pores(given, toSI, initial)),
      };
      return [name, law];
    }),
  );

  const { faces, hasCavity } = facesOf(model, geometry, mesh);
  const inFire = analysis.fire.type === 'hydrocarbon' ? 50 : 25;
  /** Each end of a face takes half of it. */
  const contacts = faces.flatMap(
    ({ sites, length, exposure: { type, convection, emissivity, sealed = false } }) => {
      const film =
        convection === undefined ? (type === 'fire' ? inFire : 9) : toSI(convection, 'filmCoefficient');
      return sites.map((site) => ({
        site,
        length: length / metre / 2,
        fire: type === 'fire',
        convection: film,
        emissivity,
        sealed,
      }));
    },
  );
  return {
    model,
    units,
    metre,
    geometry,
    elementSize: size,
    mesh,
    network: networkOf(mesh, metre),
    laws,
    partLaws: geometry.parts.map(({ material }) => laws.get(material)!),
    faces,
    hasCavity,
    contacts,
    initial,
    gas: gasTemperature(analysis.fire),
  };
}

export type HeatedSection = ReturnType<typeof heatedSection>;

/** The section with its bars and its exposure. */
export function drawHeatedSection({ geometry, faces }: HeatedSection): Result {
  const result = emptyResult();
  const { domain, materials } = atField(['section'], () => meshSection(geometry, geometry.size / 8));
  describeGeometry(result, geometry);
  result.datasets.push({
    ...SECTION_VIEW,
    label: 'Section',
    domain,
    glyphs: exposureGlyphs(faces),
    frames: [{ label: 'Section', fields: [materials] }],
  });
  return result;
}
