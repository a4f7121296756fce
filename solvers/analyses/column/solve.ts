// A slender column under an eccentric load, followed past its peak (Lou and Xiang).
import type { SolveContext } from '../../analysis.ts';
import { formatNumber } from '../../model/format.ts';
import { stockinessWarnings } from '../../model/proportions.ts';
import { addCheck, emptyResult, type Result } from '../../results.ts';
import { checkByFibres } from '../../sections/cross-check.ts';
import { depthOf } from '../../sections/geometry.ts';
import { lawsOf } from '../../sections/materials.ts';
import { drawSection, stressDataset } from '../../sections/picture.ts';
import { describeProperties } from '../../sections/properties.ts';
import { buildSection } from '../../sections/section.ts';
import {
  HEADING,
  LOAD_CURVE,
  describeFigures,
  describeHistory,
  describeShape,
  heightsOf,
  readPath,
} from './describe.ts';
import { PER_NODE } from './element.ts';
import { columnDataset } from './fields.ts';
import { Member } from './member.ts';
import { followLoad, type LoadPath } from './path.ts';
import type { ColumnModel } from './schema.ts';

const LEAST_LOAD = 0.25;
const MODERATE_ROTATION = 0.2;
const MESH_ERROR = 0.02;

function sectionOf({ section, materials }: ColumnModel, { units }: SolveContext) {
  return buildSection(section, lawsOf(materials, units), ['section']);
}

export function draw(model: ColumnModel, context: SolveContext): Result {
  return drawSection(sectionOf(model, context));
}

function warn(result: Result, member: Member, { outcome, lost, peak }: LoadPath): void {
  const { warnings } = result;
  if (lost) {
    result.converged = false;
    warnings.push(
      `The path was lost ${outcome === 'lost' ? 'while the load was rising' : 'after a peak'}: ${lost}.`,
    );
  }
  if (outcome === 'branch')
    warnings.push(
      'The column buckles into a shape that the load does not favour, and the path ends there. ' +
        'A crooked column carries less: give an imperfection along both axes.',
    );
  if (outcome === 'stopped' && !member.input.largestLoad && !member.input.largestDeflection)
    warnings.push('The load was still rising at the largest deflection, so there is no peak load.');
  const d = member.expand(peak.x);
  const turns = Array.from({ length: member.elements + 1 }, (_, i) =>
    Math.hypot(d[i * PER_NODE + 2], d[i * PER_NODE + 4]),
  );
  const rotation = Math.max(...turns) / member.elementLength;
  if (rotation > MODERATE_ROTATION)
    warnings.push(
      `The column turns by ${formatNumber(rotation, 2)} rad. The method holds to about ${MODERATE_ROTATION}.`,
    );
}

/** The same column on twice the elements, and only just past the same load, shows the error of the mesh. */
function checkMesh(
  result: Result,
  { section, input, elements }: Member,
  { points, peak }: LoadPath,
  load: number,
): void {
  const finer = new Member(section, { ...input, elements: 2 * elements, arcLength: 0.15 });
  // Cracking may make the load dip on its way up.
  let [highest, dip] = [0, 1];
  for (const { t } of points.slice(1, points.indexOf(peak))) {
    highest = Math.max(highest, t);
    dip = Math.min(dip, t / highest);
  }
  const path = followLoad(finer, dip < 1 ? 0.9 * dip : 0.97, () => {});
  const gap = Math.abs((path.peak.t * finer.referenceLoad) / load - 1);
  addCheck(result, HEADING, 'Twice the elements give the same load', gap, MESH_ERROR);
  if (gap > MESH_ERROR)
    result.warnings.push(`The load changes by ${formatNumber(100 * gap, 2)} %. Raise analysis.elements.`);
}

export function solve(model: ColumnModel, context: SolveContext): Result {
  const section = sectionOf(model, context);
  const member = new Member(section, model.analysis);
  const heights = heightsOf(member);
  let count = 0;
  const path = followLoad(member, LEAST_LOAD, ({ x, t }) => {
    const d = member.expand(x);
    const deflection = Math.max(...heights.map((height) => Math.hypot(...member.deflection(d, height))));
    const point = { curve: LOAD_CURVE, series: 'Largest', x: deflection, y: t * member.referenceLoad };
    // The length of the path is not known, so the share only nears 1.
    context.progress({ stage: 'Following the load', fraction: 1 - Math.exp(-count++ / 60), point });
  });

  const result = emptyResult();
  const read = readPath(member, path);
  describeFigures(result, member, path, read);
  describeHistory(result, member, read);
  describeShape(result, member, path, read);
  describeProperties(result, section);
  result.warnings.push(
    ...stockinessWarnings('column', model.analysis.length, depthOf(section), context.units),
  );
  warn(result, member, path);
  checkByFibres(result, HEADING, section, [read.atPeak.plane]);
  if (path.outcome !== 'lost') checkMesh(result, member, path, read.atPeak.load);
  if (context.fields) {
    const label = path.peak.events.at(-1) ?? 'Last load';
    const states = read.readings.flatMap(({ events, plane }) =>
      events.length > 0 ? { label: events.join(', '), plane } : [],
    );
    result.datasets.push(columnDataset(member, path.peak.x, label));
    if (states.length > 0) result.datasets.push(stressDataset(section, 'Critical section', states));
  }
  return result;
}
