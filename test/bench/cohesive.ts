// The three examples of cohesive fracture, each to the end of its path.
import { join } from 'node:path';
import { ROOT } from '../../app/installation.ts';
import { measureWeft, report } from './measure.ts';

export async function benchmarkCohesive() {
  console.log('Cohesive fracture');
  for (const name of ['double-cantilever-beam', 'debonding-sphere', 'cracking-particles']) {
    const { seconds } = await measureWeft(['run', join(ROOT, `examples/${name}.yaml`)]);
    report(name, `${seconds.toFixed(1)} s`);
  }
}
