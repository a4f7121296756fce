import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/index.ts';
import { openWindow } from './window.ts';

/** The stress is linear along the bar: its weight per area, 1 MPa for each mm above the free end. */
const HANGING_BAR = {
  weft: 1,
  title: 'Hanging bar',
  units: 'mm',
  materials: { heavy: { E: 1e5, nu: 0, density: 1e-8 } },
  geometry: { type: 'block', cell: 'hex20', size: [20, 20, 40], divisions: [2, 2, 4] },
  regions: { all: 'heavy' },
  supports: [{ on: 'zmax', fixed: true }],
  loads: [{ type: 'gravity', value: [0, 0, -1e8] }],
  analysis: { type: 'static' },
};

async function openBar() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'bar.json'), JSON.stringify(HANGING_BAR));
  const window = await openWindow(folder, 'bar.weft');
  await window.drop(join(folder, 'bar.json'));
  return { ...window, folder };
}

test('a result is cut, probed, plotted along a line and saved as a picture', async () => {
  const window = await openBar();
  const { page, button } = window;
  await button('Run').click();
  await page.getByLabel('Total reaction').waitFor();
  await window.select('Component', 'largest principal');
  await window.select('Cut', 'Cut y');
  await window.viewColours();
  const { x, y, width, height } = await page.locator('.viewport .canvas canvas').boundingBox();
  for (const [name, share] of Object.entries({ A: 0.4, B: 0.65 })) {
    await page.mouse.click(x + width / 2 + 10, y + share * height);
    await page.getByLabel(`Probe ${name}`).waitFor();
  }
  for (const name of ['A', 'B']) {
    const text = await page.getByLabel(`Probe ${name}`).textContent();
    const [stress, , across, up] = text.match(/-?[\d.]+/g).map(Number);
    expect(across).toBe(10);
    expect(stress).toBeCloseTo(up, 2);
  }
  await page.getByRole('img', { name: 'Along the line' }).waitFor();

  await button('Colours and range').click();
  await window.select('Colour map', 'Inferno');
  await window.fill('Highest', '30');
  await page.getByText('Mark minimum and maximum').click();
  expect(await page.getByLabel('Probe max').locator('output').textContent()).toBe('40.000 MPa');
  expect(await page.getByLabel('Legend').textContent()).toMatch(/30\.0.*max 40/);
  await button('Colours and range').click();
  await window.screenshot('inspect');

  await window.select('Field', 'Displacement');
  const plain = await window.viewColours();
  await page.getByText('Arrows').click();
  await expect.poll(window.viewColours).not.toEqual(plain);
  await window.screenshot('arrows');

  if (window.app) return;
  const [download] = await Promise.all([page.waitForEvent('download'), button('Save picture').click()]);
  const path = join(import.meta.dirname, 'screenshots', 'saved.png');
  await download.saveAs(path);
  const picture = PNG.sync.read(readFileSync(path));
  const middle = 4 * (Math.floor(height / 2) * picture.width + Math.floor(width / 2) + 10);
  expect(Math.min(...picture.data.subarray(middle, middle + 3))).toBeLessThan(150);
});

test('edits are undone, runs are compared, and all of it is there after reopening', async () => {
  const window = await openBar();
  const { page, button } = window;
  const modulus = (own) => own.getByLabel('materials.heavy.E', { exact: true }).inputValue();
  await button('Run').click();
  await page.getByLabel('Total reaction').waitFor();
  await button('Hanging bar').click();
  await button('Duplicate model').click();
  await page.getByRole('heading', { name: 'Hanging bar (2)' }).waitFor();
  await window.fill('materials.heavy.E', '50 GPa');
  await window.fill('materials.heavy.E', '7 GPa');
  await button('Undo').click();
  await page.keyboard.press('Control+z');
  await expect.poll(() => modulus(page)).toBe('100000');
  await button('Redo').click();
  await expect.poll(() => modulus(page)).toBe('50 GPa');
  await button('Delete model').click();
  await button('Delete').click();
  await page.getByRole('heading', { name: 'Hanging bar', exact: true }).waitFor();
  await button('Undo').click();
  await page.getByRole('heading', { name: 'Hanging bar (2)' }).waitFor();
  await page.getByRole('tab', { name: 'Notes' }).click();
  await window.fill('Notes on the model', 'softer <b>alloy</b>');
  await button('Run').click();
  await window.select('Compare with', 'Run 1: Hanging bar');
  await page.getByLabel('Inputs that differ').waitFor();
  expect(await page.getByLabel('Inputs that differ').locator('tbody td').allTextContents()).toEqual([
    'materials.heavy.E',
    '100000',
    '50 GPa',
  ]);
  expect(
    await page.getByLabel('Results').getByRole('row', { name: 'Largest displacement' }).textContent(),
  ).toMatch(/100 %/);
  await window.screenshot('compare');
  await window.close();

  const again = await openWindow(window.folder);
  await again.button('bar.weft').click();
  await again.fill('Search', 'ALLOY');
  expect(await again.page.locator('nav .model').allTextContents()).toEqual(['Hanging bar (2)']);
  await again.button('Hanging bar (2)').click();
  await expect.poll(() => modulus(again.page), { timeout: 20_000 }).toBe('50 GPa');
});
