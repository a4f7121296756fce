// A plane elastic-plastic frame of Reissner's beams, followed through large displacements to collapse or buckling
// (Planinc, Saje and Čas, 2001).
import type { SolveContext } from '../../analysis.ts';
import { deformedShape, forceDiagrams, largestAlong } from '../../frames/diagrams.ts';
import { resolveFrame, type Frame } from '../../frames/frame.ts';
import { drawFrame } from '../../frames/picture.ts';
import { subdivide } from '../../frames/subdivision.ts';
import { stateTables } from '../../frames/tables.ts';
import { formatNumber } from '../../model/format.ts';
import { stockinessWarnings } from '../../model/proportions.ts';
import type { UnitSystem } from '../../model/units.ts';
import { Workspace } from '../../parallel/workspace.ts';
import { emptyResult, type Dataset, type Result } from '../../results.ts';
import { lawsOf } from '../../sections/materials.ts';
import { beamSection, type BeamSection } from './beam-section.ts';
import { PATH, describePath, labelAt, pathAxes } from './describe.ts';
import { FramePath } from './path.ts';
import type { FrameModel } from './schema.ts';
import { bears } from './stability.ts';
import { FrameSystem } from './system.ts';
import { checkBalance, warningsOf } from './warnings.ts';

const AT_PEAK = 'At the highest load';
/** Progress is a guess, as a path has no known length: this many steps count as half of it. */
const USUAL_STEPS = 60;
/** Nearer to buckling, deflections add more than a tenth to the moments. */
const BUCKLING_MARGIN = 10;

function frameOf(model: FrameModel): Frame {
  return resolveFrame(model, Object.keys(model.sections), model.analysis.sway);
}

/** Of the sections that members have. */
function sectionsOf(model: FrameModel, units: UnitSystem): Map<string, BeamSection> {
  const laws = lawsOf(model.materials, units);
  const names = new Set(Object.values(model.members).map(({ section }) => section));
  return new Map([...names].map((name) => [name, beamSection(name, model, laws)]));
}

function describeSections(result: Result, sections: Map<string, BeamSection>): void {
  result.tables.push({
    key: 'sections',
    label: 'Elastic stiffnesses',
    section: 'Sections',
    columns: [
      { key: 'section', label: 'Section' },
      { key: 'axial', label: 'EA', dimension: 'force' },
      { key: 'bending', label: 'EI', dimension: 'bendingStiffness' },
      { key: 'shear', label: 'GAs', dimension: 'force' },
    ],
    rows: [...sections].map(([name, { EA, EI, GA }]) => [name, EA, EI, GA < Infinity ? GA : 'rigid']),
  });
}

export function draw(model: FrameModel, { units }: SolveContext): Result {
  const result = drawFrame(frameOf(model));
  describeSections(result, sectionsOf(model, units));
  return result;
}

function datasetsOf(frame: Frame, { record, mode }: FramePath): Dataset[] {
  const { peak, last } = record;
  const highest = { ...peak.state, label: labelAt(peak.loadFactor) };
  const end =
    record.state === peak.state
      ? []
      : [{ ...record.state, label: `${labelAt(last.loadFactor)}, past the peak` }];
  const unloaded =
    record.unloading.at(-1)?.loadFactor === 0 ? [{ ...record.unloaded!, label: 'After unloading' }] : [];
  const strains = (['curvature', 'axialStrain', 'shearStrain'] as const).filter(
    (key) => largestAlong(highest, (point) => point[key]) > 0,
  );
  return [
    ...forceDiagrams(frame, highest),
    ...unloaded
      .flatMap((state) => forceDiagrams(frame, state))
      .map((own) => ({ ...own, label: `${own.label}, unloaded` })),
    ...end.map((state) => deformedShape(frame, 'Shape at the end', state)),
    ...unloaded.map((state) => deformedShape(frame, 'Shape after unloading', state)),
    deformedShape(frame, 'Deformed shape', highest, strains),
    ...(mode ? [{ ...deformedShape(frame, 'Buckling mode', mode), modes: true }] : []),
  ];
}

export function solve(model: FrameModel, context: SolveContext): Result {
  // The matrix is small and is factorised often, so threads would only wait for each other.
  using workspace = new Workspace(1);
  const { analysis: settings } = model;
  const { units } = context;
  context.progress({ stage: 'Constant loads', fraction: 0 });
  const frame = frameOf(model);
  const sections = sectionsOf(model, units);
  const beams = frame.members.map(({ section }) => sections.get(section)!);
  const subdivision = subdivide(frame, settings.elements);
  const path = new FramePath(new FrameSystem(workspace, frame, subdivision, beams, settings), settings);
  const { record } = path;

  const ending = path.follow(() => {
    const { points, last, monitor } = record;
    context.progress({
      stage: PATH,
      fraction: points.length / (points.length + USUAL_STEPS),
      note: `Load factor ${formatNumber(last.loadFactor)}`,
      point: { curve: pathAxes(monitor), series: 'Loading', x: last.motion, y: last.loadFactor },
    });
  });
  const result = emptyResult();
  result.converged = typeof ending === 'string';
  // That of the rectangle with the same stiffnesses.
  const depth = Math.max(...[...sections.values()].map(({ EA, EI }) => Math.sqrt((12 * EI) / EA)));
  result.warnings.push(...stockinessWarnings('frame', frame.size, depth, units));
  result.warnings.push(...warningsOf(record, ending, settings, units));
  if (settings.theory === 'firstOrder') {
    const exact = new FrameSystem(workspace, frame, subdivision, beams, { ...settings, theory: 'exact' });
    if (!bears(exact, record.peak.x, [1, record.peak.loadFactor], BUCKLING_MARGIN))
      result.warnings.push(
        `The elastic buckling load is less than ${BUCKLING_MARGIN} times the highest load, so first-order ` +
          'theory may be unsafe. Use the exact theory.',
      );
  }
  const stuck = settings.unload && result.converged && path.unload();
  if (stuck) {
    result.converged = false;
    result.warnings.push(`The frame could not be unloaded: ${stuck}.`);
  }

  describePath(result, record, ending, units);
  result.tables.push(...stateTables(frame, record.peak.state, AT_PEAK));
  checkBalance(result, AT_PEAK, frame, record.peak.state, [1, record.peak.loadFactor]);
  if (record.unloaded && !stuck)
    result.tables.push(...stateTables(frame, record.unloaded, 'After unloading', 'residual'));
  describeSections(result, sections);
  if (context.fields) result.datasets.push(...datasetsOf(frame, path));
  return result;
}
