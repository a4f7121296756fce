// A beam of one or two layers in a fire (Hozjan, Saje, Srpčič and Planinc): first the section is heated, and then
// the loaded beam follows those temperatures.
import type { SolveContext } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { describeHeating, heatingDataset } from '../../fire/describe-heating.ts';
import { drawHeatedSection, heatedSection } from '../../fire/heated-section.ts';
import { heat } from '../../fire/heating.ts';
import { stockinessWarnings } from '../../model/proportions.ts';
import { emptyResult, type Result, type Table } from '../../results.ts';
import { depthOf } from '../../sections/geometry.ts';
import { Beam } from './beam.ts';
import { DEFLECTION_CURVE, HEADING, describeOutcome } from './describe.ts';
import { describeDiagrams } from './diagrams.ts';
import { endure } from './endure.ts';
import { beamDataset, stressProfile } from './fields.ts';
import { hotSection, layersOf } from './hot-section.ts';
import { layoutOf } from './layout.ts';
import { CONCRETE, STEEL, TEMPERATURES } from './reductions.ts';
import type { FireBeamModel } from './schema.ts';

const HEATING_SHARE = 0.6;
/** Of the product of fibres and stations. */
const MOST_POINTS = 2e6;

export function draw(model: FireBeamModel, { units }: SolveContext): Result {
  const section = heatedSection(model, units);
  layersOf(model, section);
  return drawHeatedSection(section);
}

function reductionTable({ materials }: FireBeamModel): Table {
  const rows = Object.entries(materials).flatMap(([name, input]) => {
    if (input.type === 'custom') return [];
    const factorsAt = (theta: number) =>
      input.type === 'steel'
        ? STEEL[input.coldWorked ? 'coldWorked' : 'hotRolled'].at(theta)
        : [CONCRETE[input.aggregate].at(theta)[0], '', ''];
    return TEMPERATURES.slice(0, -1).map((theta) => [name, theta, ...factorsAt(theta)]);
  });
  const factors = Object.entries({
    strength: 'Strength',
    proportionalLimit: 'Proportional limit',
    modulus: 'Modulus',
  });
  return {
    key: 'reductions',
    label: 'Reduction factors',
    section: HEADING,
    detail: true,
    columns: [
      { key: 'material', label: 'Material' },
      { key: 'temperature', label: 'Temperature', dimension: 'celsius' },
      ...factors.map(([key, label]) => ({ key, label, dimension: 'none' as const })),
    ],
    rows,
  };
}

export function solve(model: FireBeamModel, context: SolveContext): Result {
  const { analysis } = model;
  const { units, progress } = context;
  const section = heatedSection(model, units);
  const layers = layersOf(model, section);
  const layout = layoutOf(analysis);
  const heating = heat(section, (step) => progress({ ...step, fraction: HEATING_SHARE * step.fraction }));

  const hot = hotSection(model, section, layers, heating);
  const points = hot.fibres.length * layout.lineLoads.length * analysis.strainPoints;
  if (points > MOST_POINTS)
    throw new InputError(`makes ${points} fibres along the beam; the limit is ${MOST_POINTS}.`, [
      'analysis',
      'elements',
    ]);
  const beam = new Beam(hot, layout, analysis.strainPoints);
  const stops = [...heating.outputs.map(({ index }) => heating.times[index]), heating.times.at(-1)!];
  const endurance = endure(beam, analysis, stops, ({ time, deflection }) => {
    const point = { curve: DEFLECTION_CURVE, series: 'Largest', x: time, y: deflection };
    progress({
      stage: HEADING,
      fraction: HEATING_SHARE + ((1 - HEATING_SHARE) * time) / analysis.duration,
      point,
    });
  });

  const result = emptyResult();
  result.warnings.push(...stockinessWarnings('beam', analysis.length, depthOf(section.geometry), units));
  describeOutcome(result, model, beam, endurance, units);
  describeDiagrams(result, beam, endurance, units);
  result.curves.push(stressProfile(beam, section.geometry, endurance.last));
  result.tables.push(reductionTable(model));
  describeHeating(result, section, heating);
  if (context.fields)
    result.datasets.push(
      heatingDataset(section, heating),
      beamDataset(beam, section.geometry, endurance.snapshots, units),
    );
  return result;
}
