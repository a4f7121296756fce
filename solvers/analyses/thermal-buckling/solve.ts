// Buckling and post-buckling of a plate under a uniform rise of temperature, after Liew, Yang and Kitipornchai.
import type { SolveContext } from '../../analysis.ts';
import { domainOf } from '../../fem/recovery.ts';
import { formatNumber } from '../../model/format.ts';
import { stockinessWarnings } from '../../model/proportions.ts';
import { Workspace } from '../../parallel/workspace.ts';
import {
  displacementFields,
  modeFields,
  platePicture,
  recoverState,
  resultantFields,
} from '../../plates/fields.ts';
import { Plate } from '../../plates/plate.ts';
import { addCheck, emptyResult, type Dataset, type Result } from '../../results.ts';
import { findCritical } from './critical.ts';
import { dependsOnTemperature } from './heating.ts';
import { tracePath, type PathPoint } from './path.ts';
import type { ThermalModel } from './schema.ts';

/** Over the thickness: a bow smaller than this is the error of the solve. */
const FLAT = 1e-6;
const MOST_FRAMES = 40;
const PATH = {
  label: 'Temperature against deflection',
  x: { label: 'Deflection', dimension: 'length' },
  y: { label: 'Rise of temperature', dimension: 'temperatureDifference' },
} as const;

export const draw = (model: ThermalModel, context: SolveContext) => platePicture(model, context);

function describePath(
  result: Result,
  points: PathPoint[],
  critical: number | undefined,
  cause: string | undefined,
): void {
  const section = 'Path';
  const last = points[points.length - 1];
  result.quantities.push({
    key: 'finalRise',
    label: 'Rise at the end of the path',
    section,
    dimension: 'temperatureDifference',
    value: last.rise,
  });
  result.curves.push({
    ...PATH,
    key: 'path',
    section,
    series: [
      { label: 'Path', x: points.map(({ deflection }) => deflection), y: points.map(({ rise }) => rise) },
    ],
    marks: critical ? [{ label: 'Critical', x: 0, y: critical }] : [],
  });
  result.tables.push({
    key: 'path',
    label: 'Increments',
    section,
    detail: true,
    columns: [
      { key: 'deflection', ...PATH.x },
      { key: 'rise', ...PATH.y },
      { key: 'negativePivots', label: 'Negative pivots' },
    ],
    rows: points.map(({ deflection, rise, negativePivots }) => [deflection, rise, negativePivots ?? '']),
  });
  addCheck(result, section, 'The forces balance at every free node', last.residual, 1e-5);
  const unstable = points.find(({ negativePivots }) => negativePivots! > 0);
  if (unstable)
    result.warnings.push(
      `The path is unstable at a rise of ${formatNumber(unstable.rise)} K. A real plate would jump to another shape.`,
    );
  if (!cause) return;
  result.converged = false;
  result.warnings.push(`The path did not converge beyond a rise of ${formatNumber(last.rise)} K: ${cause}.`);
}

export function solve(model: ThermalModel, context: SolveContext): Result {
  using workspace = new Workspace(context.threads);
  context.progress({ stage: 'Assembling', fraction: 0 });
  const plate = new Plate(model, context);
  const domain = domainOf(plate.body);
  const result = { ...emptyResult(), warnings: [...plate.body.mesh.warnings] };
  using equations = plate.equations(workspace, new Float64Array(plate.dofs.count));
  const critical = findCritical(plate, model, equations, domain, context);
  result.warnings.push(...stockinessWarnings('plate', plate.box.size, plate.thickness, context.units));
  const bifurcates = Math.abs(critical.bow) < FLAT * plate.thickness;
  const section = 'Buckling';
  const rise = { section, dimension: 'temperatureDifference' } as const;
  if (bifurcates) {
    result.quantities.push(
      { ...rise, key: 'criticalRise', label: 'Critical rise', value: critical.rise },
      {
        key: 'criticalTemperature',
        label: 'Critical temperature',
        section,
        dimension: 'temperature',
        value: model.analysis.initialTemperature + critical.rise,
      },
    );
    if (dependsOnTemperature(model))
      result.quantities.push({
        ...rise,
        key: 'criticalRiseWithInitialProperties',
        label: 'Critical rise if the properties did not change',
        value: critical.coldRise,
      });
  } else {
    const note = 'The plate bends from the start. This is the eigenvalue of one that is taken to stay flat.';
    result.quantities.push({
      ...rise,
      key: 'nominalRise',
      label: 'Nominal rise',
      value: critical.rise,
      note,
    });
    if (!model.analysis.deflection)
      result.warnings.push(
        'The plate bends as soon as it is heated, so it has no critical temperature. Give a deflection to follow its path.',
      );
  }
  addCheck(result, section, 'A count of negative pivots shows that no mode was missed', critical.missed, 0);
  if (!critical.converged) {
    result.converged = false;
    result.warnings.push(
      `The critical temperature did not converge: it is off by ${formatNumber(critical.mismatch, 2)} of itself.`,
    );
  }
  result.datasets.push({
    label: section,
    modes: true,
    domain,
    frames: [{ label: 'First mode', fields: modeFields(plate, critical.mode) }],
  });
  if (!model.analysis.deflection || !critical.converged) return result;

  const points: PathPoint[] = [{ rise: 0, deflection: 0, u: new Float64Array(), residual: 0 }];
  const frames: Dataset['frames'] = [];
  const cause = tracePath(plate, model, equations, critical, bifurcates, (point, fraction) => {
    points.push(point);
    context.progress({
      stage: `Path, increment ${points.length - 1}`,
      fraction: 0.3 + 0.7 * Math.max(0, fraction),
      point: { curve: PATH, series: 'Path', x: point.deflection, y: point.rise },
    });
    if (!context.fields || point.deflection === 0) return;
    const fields = [
      ...displacementFields(plate, point.u),
      ...resultantFields(plate, recoverState(plate, domain, point.u).resultants),
    ];
    frames.push({ label: `Rise ${formatNumber(point.rise)} K`, time: point.rise, fields });
  });
  describePath(result, points, bifurcates ? critical.rise : undefined, cause);
  const every = Math.ceil(frames.length / MOST_FRAMES);
  if (frames.length > 0)
    result.datasets.push({
      label: 'Path',
      domain,
      frames: frames.filter((_, i) => (frames.length - 1 - i) % every === 0),
    });
  return result;
}
