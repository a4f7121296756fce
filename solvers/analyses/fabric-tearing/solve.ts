// Godfrey, Rossettos and Bosselman's onset of tearing at a slit: shear lag with slip of the first intact yarn.
import type { SolveContext } from '../../analysis.ts';
import { formatNumber, formatQuantity } from '../../model/format.ts';
import { emptyResult, type Dataset, type Result } from '../../results.ts';
import {
  CONCENTRATION,
  addChecks,
  describeProfiles,
  describeTearing,
  historyCurves,
  quantitiesOf,
  tensionAt,
} from './describe.ts';
import { WIDE_ENOUGH, resolveFabric, type Fabric } from './fabric.ts';
import { yarnPicture } from './picture.ts';
import { describeResidual, residualStrengths, toleratedYarns } from './residual.ts';
import type { FabricModel } from './schema.ts';
import { Slit, type Stage } from './slit.ts';

export { draw } from './picture.ts';

/** The shares of the breaking load that are shown, ascending, with the names of the special ones. */
function loadSteps({ tearing, firstSlipShare }: Slit, steps: number, service = Infinity): [number, string][] {
  const named = new Map<number, string>();
  for (let step = 1; step < steps; step++) named.set((tearing.share * step) / steps, '');
  named.set(firstSlipShare, 'first slip').set(service, 'service').set(tearing.share, 'tearing');
  return [...named].filter(([share]) => share <= tearing.share).sort(([a], [b]) => a - b);
}

function describeService(result: Result, fabric: Fabric, slit: Slit, share: number, tolerated: number): void {
  const add = quantitiesOf(result, 'In service');
  const atLimit = tolerated === fabric.mostYarns;
  const note = atLimit ? 'At least this: no longer slit was tried.' : undefined;
  add('reserveFactor', 'Reserve factor against tearing', 'none', slit.tearing.share / share, {
    headline: true,
  });
  add('toleratedLength', 'Longest slit that does not tear', 'length', tolerated * fabric.spacing, {
    headline: true,
    note,
  });
  add('toleratedYarns', 'Yarns that it cuts', 'none', tolerated, { note });
  if (share > slit.tearing.share) {
    result.warnings.push(
      share >= 1
        ? 'The tension breaks the fabric even without a slit.'
        : 'The slit tears before the tension is reached.',
    );
    return;
  }
  const { concentrations, length } = slit.at(share).state;
  add('serviceConcentration', 'Stress concentration in the first intact yarn', 'none', concentrations[0]);
  add('serviceSecondConcentration', 'In the second intact yarn', 'none', concentrations[1]);
  if (fabric.tolerance === 0) return;
  const { lagLength } = fabric;
  add('serviceSlipLength', 'Slip length on each side of the slit', 'length', lagLength && lagLength * length);
  add('serviceRelativeSlipLength', 'Slip length in lag lengths', 'none', length, { detail: !!lagLength });
}

function warn(result: Result, model: FabricModel, fabric: Fabric, slit: Slit): void {
  const { heldYarn, cutYarns, lagLength } = fabric;
  const { crossSpacing } = model.fabric;
  if (slit.tearing !== slit.firstYarnRupture) {
    const excess = formatNumber(100 * (slit.firstYarnRupture.share / slit.tearing.share - 1), 2);
    result.warnings.push(
      'The slip is so long that the second intact yarn breaks first, and the tearing tension is its own. The ' +
        `published criterion, the first yarn alone, gives ${excess} % more. The second yarn is not allowed to slip.`,
    );
  }
  if (heldYarn && heldYarn < WIDE_ENOUGH * cutYarns)
    result.warnings.push(
      `The held yarn takes load from the tips, so the strength is too high for a wide sheet. Leave it out, or ` +
        `make it at least ${WIDE_ENOUGH * cutYarns}.`,
    );
  if (lagLength && crossSpacing && lagLength < crossSpacing)
    result.warnings.push(
      'The lag length is less than the spacing of the cross yarns, which the method smears. Check the stiffnesses.',
    );
}

export function solve(model: FabricModel, context: SolveContext): Result {
  const { tension, steps } = model.analysis;
  const fabric = resolveFabric(model);
  const service = tension && tension / tensionAt(fabric, 1);
  context.progress({ stage: 'Onset of tearing', fraction: 0 });
  const slit = new Slit(fabric, fabric.cutYarns);
  const result = emptyResult();
  describeTearing(result, fabric, slit);
  describeProfiles(result, fabric, slit.tearing);
  addChecks(result, fabric, slit);
  warn(result, model, fabric, slit);

  const picture = context.fields ? yarnPicture(model, fabric, slit.tearing) : undefined;
  const stages: Stage[] = [];
  const frames: Dataset['frames'] = [];
  const sofar = (): Result => ({
    ...result,
    curves: [...result.curves, ...historyCurves(fabric, stages)],
    datasets: picture ? [{ ...picture.dataset, frames: [...frames] }] : [],
  });
  const shares = loadSteps(slit, steps, service);
  for (const [share, name] of shares) {
    const stage = name === 'tearing' ? slit.tearing : slit.at(share);
    stages.push(stage);
    const x = tensionAt(fabric, share);
    const label = [formatQuantity(x, 'lineLoad', context.units), name].filter(Boolean).join(', ');
    if (picture) frames.push({ label, time: share / slit.tearing.share, fields: picture.fieldsAt(stage) });
    const point = { curve: CONCENTRATION, series: 'First intact yarn', x, y: stage.state.concentrations[0] };
    context.progress({ stage: 'Load steps', fraction: (0.5 * stages.length) / shares.length, point });
    context.checkpoint(sofar());
  }

  const strengths = residualStrengths(fabric, slit, context);
  describeResidual(result, fabric, strengths);
  if (service) describeService(result, fabric, slit, service, toleratedYarns(fabric, strengths, service));
  return sofar();
}
