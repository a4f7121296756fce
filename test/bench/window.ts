// How soon a large result is drawn, and how long the window is ever kept from answering.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeBrowser, startHost } from '../e2e/hosts.ts';
import { measureWeft, report } from './measure.ts';

const HOT_BLOCK = {
  weft: 1,
  title: 'Million',
  units: 'mm',
  materials: { steel: { conductivity: 50 } },
  geometry: { type: 'block', cell: 'hex8', size: [100, 100, 100], divisions: [100, 100, 100] },
  regions: { all: 'steel' },
  supports: [{ on: 'xmin', temperature: '20 degC' }],
  loads: [{ type: 'heatFlux', on: 'zmax', value: 10 }],
  analysis: { type: 'heat' },
};

const READY = '.viewport[aria-busy=false]';

/** The longest task of the window's thread while `action` goes on. The browser reports those over 50 ms. */
export async function longestTask(page, action) {
  await page.evaluate(() => {
    globalThis.tasks = [];
    globalThis.observer = new PerformanceObserver((list) => globalThis.tasks.push(...list.getEntries()));
    globalThis.observer.observe({ type: 'longtask' });
  });
  await action();
  const durations = await page.evaluate(() => {
    globalThis.observer.disconnect();
    return globalThis.tasks.map(({ duration }) => duration);
  });
  return durations.length > 0
    ? `${Math.max(...durations)} ms (of ${durations.length} over 50 ms)`
    : 'under 50 ms';
}

export async function benchmarkWindow(folder) {
  console.log('The window, with software graphics');
  const project = join(folder, 'million.weft');
  writeFileSync(join(folder, 'million.json'), JSON.stringify(HOT_BLOCK));
  if (!existsSync(project)) await measureWeft(['run', join(folder, 'million.json'), '--project', project]);
  const { page, load, close } = await startHost(folder, project);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const fill = async (label, text) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  try {
    page.setDefaultTimeout(300_000);
    await load();
    await page.locator(READY).waitFor();
    const start = performance.now();
    await button('Run 1').click();
    await page.getByLabel('Legend').getByText('Temperature').waitFor();
    await page.locator(READY).waitFor();
    // Taking a picture waits until the graphics process has drawn.
    await page.screenshot({ clip: { x: 900, y: 300, width: 8, height: 8 } });
    report('A million hexahedra: first picture', `${((performance.now() - start) / 1000).toFixed(2)} s`);

    await button('Examples').click();
    await button('Open-hole coupon').click();
    await page.getByLabel('Load 1', { exact: true }).waitFor();
    await page.locator(READY).waitFor();
    const meshed = async () => {
      await page.getByRole('status').waitFor();
      await page.locator(READY).waitFor();
    };
    const meshing = await longestTask(page, () => fill('geometry.elementSize', '0.3').then(meshed));
    report(
      `Meshing ${await page.getByText(/elements, \d+ nodes/).textContent()}`.trim(),
      `longest task ${meshing}`,
    );
    const solving = await longestTask(page, async () => {
      await page.keyboard.press('Control+Enter');
      await page
        .getByText(/: Saving|Total reaction/)
        .first()
        .waitFor();
    });
    report('Solving them', `longest task ${solving}`);
    await page.locator(READY).waitFor();

    await button('Million').click();
    await page.locator(READY).waitFor();
    const block = await longestTask(page, () => fill('geometry.size', '[100, 100, 120]').then(meshed));
    report('Meshing a million hexahedra', `longest task ${block}`);
  } finally {
    await close();
    await closeBrowser();
  }
}
