// From the model to the scales of the dimensionless problem.
import { InputError, type Path } from '../../errors.ts';
import { formatNumber } from '../../model/format.ts';
import type { FabricModel } from './schema.ts';

export const MOST_CUT_YARNS = 2000;
const MOST_TOLERANCE = 100;
/** A held yarn this many slit lengths from the centre lowers the elastic stress concentration by 0.15 %. */
export const WIDE_ENOUGH = 6;

export interface Fabric {
  spacing: number;
  breakingLoad: number;
  cutYarns: number;
  heldYarn?: number;
  /** The length along the yarns that is 1 in the equations. Known only with the stiffnesses. */
  lagLength?: number;
  /** The breaking load over the slip force on one lag length. Zero if nothing slips. */
  tolerance: number;
  /** The most cut yarns on the curve of residual strength, and in any solution. */
  curveYarns: number;
  mostYarns: number;
}

function yarnsCutBy(length: number, spacing: number, path: Path): number {
  // A whole number of spacings must not gain a yarn by rounding error.
  const count = Math.ceil((length / spacing) * (1 - 1e-9));
  if (count <= MOST_CUT_YARNS) return count;
  throw new InputError(
    `${formatNumber(length)} cuts ${formatNumber(count)} yarns, but at most ${MOST_CUT_YARNS} may be cut.`,
    path,
  );
}

function lagLengthOf({ fabric, analysis }: FabricModel): number | undefined {
  const { yarnStiffness, shearStiffness, yarnSpacing } = fabric;
  const given = [fabric.slipForce, yarnStiffness, shearStiffness, analysis.crossTension];
  if (given.every((value) => value === undefined)) return undefined;
  if (yarnStiffness === undefined || shearStiffness === undefined)
    throw new InputError(
      `needs "${yarnStiffness ? 'shearStiffness' : 'yarnStiffness'}". A slip force, a cross tension or one ` +
        'stiffness has no meaning without both stiffnesses.',
      ['fabric'],
    );
  const shear = shearStiffness + (analysis.crossTension ?? 0);
  if (shear === 0)
    throw new InputError('0 needs a cross tension, or nothing passes load between the yarns.', [
      'fabric',
      'shearStiffness',
    ]);
  return Math.sqrt((yarnStiffness * yarnSpacing) / shear);
}

function toleranceOf({ fabric }: FabricModel, lagLength: number | undefined): number {
  const { slipForce, crossSpacing, breakingLoad } = fabric;
  let tolerance = fabric.slitTolerance ?? 0;
  if (slipForce !== undefined) {
    if (tolerance > 0)
      throw new InputError(`${tolerance} stands in place of "slipForce". Give only one.`, [
        'fabric',
        'slitTolerance',
      ]);
    if (crossSpacing === undefined)
      throw new InputError('needs "crossSpacing", because the slip force acts at each crossover.', [
        'fabric',
      ]);
    tolerance = (breakingLoad * crossSpacing) / (slipForce * lagLength!);
  }
  if (tolerance <= MOST_TOLERANCE) return tolerance;
  throw new InputError(
    `The slit tolerance is ${formatNumber(tolerance)}, but may be at most ${MOST_TOLERANCE}. So loose a weave ` +
      'slips along more than one yarn.',
    ['fabric', slipForce === undefined ? 'slitTolerance' : 'slipForce'],
  );
}

export function resolveFabric(model: FabricModel): Fabric {
  const { slit, analysis } = model;
  const { yarnSpacing: spacing, breakingLoad } = model.fabric;
  if ((slit.length === undefined) === (slit.cutYarns === undefined))
    throw new InputError('needs either "length" or "cutYarns", and not both.', ['slit']);
  const cutYarns = slit.cutYarns ?? yarnsCutBy(slit.length!, spacing, ['slit', 'length']);

  const { heldYarn, longestSlit } = analysis;
  const nearest = Math.ceil(cutYarns / 2) + 3;
  if (heldYarn !== undefined && heldYarn < nearest)
    throw new InputError(`${heldYarn} must be at least ${nearest}, to leave intact yarns free at the tips.`, [
      'analysis',
      'heldYarn',
    ]);
  const mostYarns = heldYarn ? Math.max(cutYarns, Math.floor(heldYarn / WIDE_ENOUGH)) : MOST_CUT_YARNS;

  const path = ['analysis', 'longestSlit'];
  const curveYarns = longestSlit ? yarnsCutBy(longestSlit, spacing, path) : Math.min(4 * cutYarns, mostYarns);
  if (curveYarns < cutYarns || curveYarns > mostYarns)
    throw new InputError(
      `${formatNumber(longestSlit!)} cuts ${curveYarns} yarns, but ` +
        (curveYarns < cutYarns
          ? `the slit itself cuts ${cutYarns}.`
          : `the held yarn leaves room for ${mostYarns}.`),
      path,
    );

  const lagLength = lagLengthOf(model);
  const tolerance = toleranceOf(model, lagLength);
  return { spacing, breakingLoad, cutYarns, heldYarn, lagLength, tolerance, curveYarns, mostYarns };
}
