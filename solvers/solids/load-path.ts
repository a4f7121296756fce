// The load path of a static step, as a curve and a table.
import { formatNumber } from '../model/format.ts';
import type { Increment } from '../stepping/march.ts';
import type { StepReport } from './report.ts';
import type { MonitorInput } from './schema.ts';
import type { Session } from './session.ts';

interface PathSettings {
  monitor?: MonitorInput;
  duration?: number;
}

export function pathCurve({ monitor, duration }: PathSettings) {
  return {
    label: 'Load path',
    x: {
      label: monitor ? `Displacement along ${monitor.direction}` : 'Largest displacement',
      dimension: 'length',
    },
    y: { label: duration ? 'Time' : 'Load factor', dimension: 'none' },
  } as const;
}

export function describePath(
  session: Session,
  step: PathSettings,
  report: StepReport,
  path: (Increment & { displacement: number })[],
): void {
  const curve = pathCurve(step);
  report.curve({
    key: 'loadPath',
    ...curve,
    series: [{ label: 'Path', x: path.map(({ displacement }) => displacement), y: path.map(({ t }) => t) }],
  });
  report.table({
    key: 'increments',
    label: 'Increments',
    detail: true,
    columns: [
      { key: 'loadFactor', label: curve.y.label, dimension: 'none' },
      { key: 'displacement', label: 'Displacement', dimension: 'length' },
      { key: 'iterations', label: 'Iterations' },
      { key: 'negativePivots', label: 'Negative pivots' },
    ],
    rows: path
      .slice(1)
      .map(({ t, displacement, iterations, negativePivots }) => [
        t,
        displacement,
        iterations,
        negativePivots ?? '',
      ]),
  });
  const unstable = path.findIndex(({ negativePivots }) => negativePivots! > 0);
  if (unstable < 0) return;
  const between = `between ${formatNumber(path[unstable - 1].t)} and ${formatNumber(path[unstable].t)} of its load`;
  session.warn(
    `${report.section} passes a limit or buckling point ${between}. States with negative pivots are unstable under a fixed load.`,
  );
}
