// Studies of a model that takes almost no time, so that the time is the study's own.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeBrowser, startHost } from '../e2e/hosts.ts';
import { measureWeft, report } from './measure.ts';
import { longestTask } from './window.ts';

const normal = (path, mean) => ({ path, distribution: { type: 'normal', mean, deviation: '5 %' } });

const laminate = (cases) => ({
  weft: 1,
  units: 'mm',
  materials: { carbon: { E1: 135000, E2: 10000, nu12: 0.3, G12: 5000, nu23: 0.4 } },
  laminate: { layers: [{ material: 'carbon', thickness: 0.125, layup: '[0/±45/90]s' }] },
  analysis: { type: 'laminate', forces: { xx: 100 } },
  study: {
    type: 'sampling',
    cases,
    inputs: [normal('materials.carbon.E1', 135000), normal('materials.carbon.G12', 5000)],
  },
});

async function benchmarkTable(folder, project) {
  const { page, load, close } = await startHost(folder, project);
  const cases = page.getByRole('table', { name: 'Cases' });
  const timed = async (label, action) => {
    const start = performance.now();
    const longest = await longestTask(page, action);
    report(label, `${((performance.now() - start) / 1000).toFixed(2)} s, longest task ${longest}`);
  };
  try {
    await load();
    await page.locator('.viewport[aria-busy=false]').waitFor();
    await timed('Opening its run in the window', async () => {
      await page.getByRole('button', { name: 'Run 1' }).click();
      await cases.waitFor();
    });
    await timed('Sorting its table', async () => {
      await cases.getByRole('button', { name: 'Shear modulus' }).click();
      await cases.locator('[aria-sort]').waitFor();
    });
  } finally {
    await close();
    await closeBrowser();
  }
}

export async function benchmarkStudies(folder) {
  console.log('Sampling an eight-ply laminate, into a project');
  const seconds = [];
  for (const cases of [1000, 10_000]) {
    writeFileSync(join(folder, 'study.json'), JSON.stringify(laminate(cases)));
    const run = await measureWeft([
      'run',
      join(folder, 'study.json'),
      '--project',
      join(folder, `${cases}.weft`),
    ]);
    seconds.push(run.seconds);
    report(
      `${cases} cases`,
      `${run.seconds.toFixed(1)} s (${(run.seconds / seconds[0]).toFixed(1)} x), ${Math.round(run.bytes / 1e6)} MB`,
    );
  }
  await benchmarkTable(folder, join(folder, '10000.weft'));
}
