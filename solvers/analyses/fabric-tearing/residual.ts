// Residual strength against the length of the slit, and the longest slit that a load tolerates.
import type { SolveContext } from '../../analysis.ts';
import type { Axis, Result } from '../../results.ts';
import { TENSION, tensionAt } from './describe.ts';
import type { Fabric } from './fabric.ts';
import { Slit } from './slit.ts';

const CURVE_POINTS = 12;
const section = 'Residual strength';
const CURVE = {
  label: 'Residual strength against slit length',
  x: { label: 'Slit length', dimension: 'length' } as Axis,
  y: TENSION,
};

/** Shares of the breaking load at which a slit tears. */
interface Strength {
  cutYarns: number;
  share: number;
  firstYarn: number;
  elastic: number;
}

function strengthOf({ cutYarns, tearing, firstYarnRupture, elastic }: Slit): Strength {
  return {
    cutYarns,
    share: tearing.share,
    firstYarn: firstYarnRupture.share,
    elastic: 1 / elastic.concentrations[0],
  };
}

export function residualStrengths(fabric: Fabric, own: Slit, context: SolveContext): Strength[] {
  // Closer for short slits, where the strength falls fastest.
  const spread = Array.from({ length: CURVE_POINTS }, (_, i) =>
    Math.ceil(fabric.curveYarns * ((i + 1) / CURVE_POINTS) ** 2.5),
  );
  const counts = [...new Set([1, own.cutYarns, ...spread])].sort((a, b) => a - b);
  return counts.map((count, i) => {
    const strength = strengthOf(count === own.cutYarns ? own : new Slit(fabric, count));
    context.progress({
      stage: section,
      fraction: 0.5 + (0.45 * (i + 1)) / counts.length,
      point: {
        curve: CURVE,
        series: 'Tearing',
        x: count * fabric.spacing,
        y: tensionAt(fabric, strength.share),
      },
    });
    return strength;
  });
}

export function describeResidual(result: Result, fabric: Fabric, strengths: Strength[]): void {
  const series = (label: string, key: keyof Strength, style?: 'dashed') => ({
    label,
    x: strengths.map(({ cutYarns }) => cutYarns * fabric.spacing),
    y: strengths.map((strength) => tensionAt(fabric, strength[key])),
    style,
  });
  const overtaken = strengths.some(({ share, firstYarn }) => share < firstYarn);
  const own = strengths.find(({ cutYarns }) => cutYarns === fabric.cutYarns)!;
  result.curves.push({
    key: 'residualStrength',
    section,
    ...CURVE,
    series: [
      series('Tearing', 'share'),
      ...(overtaken ? [series('First intact yarn alone', 'firstYarn', 'dashed')] : []),
      ...(fabric.tolerance > 0 ? [series('Without slip', 'elastic', 'dashed')] : []),
    ],
    marks: [{ label: 'This slit', x: own.cutYarns * fabric.spacing, y: tensionAt(fabric, own.share) }],
  });
  result.tables.push({
    key: 'slits',
    label: 'Slits of other lengths',
    section,
    columns: [
      { key: 'cutYarns', label: 'Cut yarns' },
      { key: 'length', ...CURVE.x },
      { key: 'concentration', label: 'Stress concentration', dimension: 'none' },
      { key: 'tension', label: 'Tearing', dimension: 'lineLoad' },
      { key: 'firstYarnTension', label: 'First yarn alone', dimension: 'lineLoad' },
      { key: 'elasticTension', label: 'Without slip', dimension: 'lineLoad' },
    ],
    rows: strengths.map(({ cutYarns, share, firstYarn, elastic }) => [
      cutYarns,
      cutYarns * fabric.spacing,
      1 / share,
      ...[share, firstYarn, elastic].map((value) => tensionAt(fabric, value)),
    ]),
  });
}

/** The most cut yarns that do not tear at this share of the breaking load, up to `mostYarns`. */
export function toleratedYarns(fabric: Fabric, known: Strength[], share: number): number {
  const intact = { cutYarns: 0, share: 1 };
  let holds = known.findLast((strength) => strength.share > share) ?? intact;
  let tears = known.find((strength) => strength.share <= share);
  while (holds.cutYarns + 1 < (tears?.cutYarns ?? fabric.mostYarns + 1)) {
    // The square of the stress concentration is nearly linear in the length.
    const other = tears ?? intact;
    const slope = (other.share ** -2 - holds.share ** -2) / (other.cutYarns - holds.cutYarns);
    const guess = holds.cutYarns + Math.max(1, Math.floor((share ** -2 - holds.share ** -2) / slope));
    const trial = strengthOf(
      new Slit(fabric, Math.min(guess, tears ? tears.cutYarns - 1 : fabric.mostYarns)),
    );
    if (trial.share > share) holds = trial;
    else tears = trial;
  }
  return holds.cutYarns;
}
