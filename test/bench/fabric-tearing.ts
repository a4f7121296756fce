import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measureWeft, report } from './measure.ts';

export async function benchmarkFabricTearing(folder) {
  console.log('Tearing of a slit fabric: ten load steps, and the residual strength up to the same slit');
  const file = join(folder, 'slit.json');
  for (const cutYarns of [40, 400]) {
    const model = {
      weft: 1,
      units: 'mm',
      fabric: { yarnSpacing: 1, breakingLoad: 20, slitTolerance: 3 },
      slit: { cutYarns },
      analysis: { type: 'fabricTearing', longestSlit: cutYarns },
    };
    writeFileSync(file, JSON.stringify(model));
    const { seconds, output } = await measureWeft(['run', file, '--json']);
    const factor = JSON.parse(output).results.tearingConcentration;
    report(`${cutYarns} cut yarns`, `${seconds.toFixed(1)} s, stress concentration ${factor.toFixed(3)}`);
  }
}
