// Stability points and equilibrium paths of a laminated curved beam.
import type { SolveContext } from '../../analysis.ts';
import { stockinessWarnings } from '../../model/proportions.ts';
import { Workspace } from '../../parallel/workspace.ts';
import { emptyResult, type Result } from '../../results.ts';
import { axisOf } from './axis.ts';
import { describeForces, describeSection, warnOfShear, warnOfTorsion } from './describe-section.ts';
import { PATH_CURVE, describeLinear, describePaths } from './describe.ts';
import { Laminate } from './laminate.ts';
import { LineMesh } from './line-mesh.ts';
import { describeMode, largestDisplacement, rangeUsed } from './measures.ts';
import { followPaths } from './paths.ts';
import { inputPicture, resultPictures } from './picture.ts';
import type { CurvedBeamModel } from './schema.ts';
import { sectionConstants } from './section-constants.ts';
import { BeamSystem } from './system.ts';

const LINEAR_MODES = 3;

function meshOf(model: CurvedBeamModel, laminate: Laminate, parts = 1): LineMesh {
  const mesh = new LineMesh(model, axisOf(model.axis), laminate.warpingCount, parts);
  mesh.requireGentleCurve(Math.max(...laminate.spans[1].map(Math.abs)));
  return mesh;
}

/** The lowest linear factor with every element halved, which shows the error of the mesh. */
function finerFactor(workspace: Workspace, model: CurvedBeamModel, laminate: Laminate): number | undefined {
  using _ = workspace.scope();
  return new BeamSystem(workspace, model, meshOf(model, laminate, 2), laminate).linearBuckling(1).factors[0];
}

export function solve(model: CurvedBeamModel, context: SolveContext): Result {
  // The matrix is a narrow band, which leaves nothing for more threads to do.
  using workspace = new Workspace(1);
  const { analysis } = model;
  context.progress({ stage: 'Linear buckling', fraction: 0 });
  const laminate = new Laminate(model);
  const system = new BeamSystem(workspace, model, meshOf(model, laminate), laminate);
  const {
    x: response,
    factors,
    modes,
  } = system.linearBuckling(Math.max(LINEAR_MODES, analysis.stabilityPoints));
  const finer = finerFactor(workspace, model, laminate);
  const endOfRange = 1 / Math.max(...Object.values(rangeUsed(system, analysis.limits, response, true)));
  system.unitFactor = Math.min(factors[0] ?? Infinity, endOfRange);

  const paths = followPaths(system, analysis, response, (name, { x, t }, used) =>
    context.progress({
      stage: `${name} path`,
      fraction: name === 'Primary' ? 0.1 + 0.4 * Math.min(1, Math.max(t, used)) : 0.5 + 0.5 * used,
      point: { curve: PATH_CURVE, series: name, x: largestDisplacement(system, x), y: t * system.unitFactor },
    }),
  );

  const result = emptyResult();
  const [bottom, top] = laminate.spans[1];
  result.warnings.push(...stockinessWarnings('beam', system.mesh.axis.length, top - bottom, context.units));
  const constants = sectionConstants(laminate);
  const critical = paths[0].points[0];
  const shown = critical ?? paths[0].states.at(-1)!;
  describePaths(result, system, paths, analysis.stabilityPoints);
  describeLinear(result, factors, finer, largestDisplacement(system, response));
  describeForces(result, system, shown, critical ? 'the first stability point' : 'the end of the path');
  describeSection(result, system.mesh, constants);
  const isLateral = (x: Float64Array) => describeMode(system, x) !== 'in the plane';
  // The modes that were not computed have higher factors than the last that was.
  const lateralFactor = factors.at(modes.findIndex(isLateral)) ?? Infinity;
  const twists = isLateral(shown.x) || (critical && isLateral(critical.mode));
  if (!analysis.inPlane)
    warnOfTorsion(result, constants, twists ? 0 : lateralFactor / (shown.t * system.unitFactor), analysis);
  warnOfShear(result, system, constants, shown, analysis);
  if (context.fields) result.datasets.push(...resultPictures(system, paths));
  return result;
}

export function draw(model: CurvedBeamModel): Result {
  const laminate = new Laminate(model);
  const mesh = meshOf(model, laminate);
  const result = { ...emptyResult(), datasets: [inputPicture(model, mesh, laminate)] };
  describeSection(result, mesh, sectionConstants(laminate));
  return result;
}
