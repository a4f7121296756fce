// A pretensioned beam from release to failure, at three particle spacings.
import { join } from 'node:path';
import { ROOT } from '../../app/installation.ts';
import { measureWeft, report } from './measure.ts';

export async function benchmarkPrestressedBeam() {
  console.log('A pretensioned beam of 2400 x 200 mm, from release to failure');
  const example = join(ROOT, 'examples/pretensioned-beam.yaml');
  for (const spacing of [20, 12.5, 10]) {
    const { seconds } = await measureWeft(['run', example, '--set', `analysis.spacing=${spacing}`]);
    report(`particles ${spacing} mm apart`, `${seconds.toFixed(1)} s`);
  }
}
