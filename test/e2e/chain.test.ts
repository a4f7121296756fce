import { expect, test } from 'vitest';
import { scratchFolder } from '../support/index.ts';
import { openWindow } from './window.ts';

test('a chain is swept, and then looked into at a point', async () => {
  const window = await openWindow(scratchFolder(), 'chain.weft');
  const { page, button } = window;
  await button('Examples').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Panel buckling from fibre and resin' }).click();
  const chain = page.getByRole('group', { name: 'Chain' });
  await expect.poll(() => chain.getByText('not run').count()).toBe(3);
  await window.fill('study.inputs.0.count', '3');
  await window.screenshot('chain-form');
  await button('Run').click();

  const cases = page.getByRole('table', { name: 'Cases' });
  const heading = cases.getByRole('button', { name: 'Buckling factor, 1' });
  await heading.click({ clickCount: 2, timeout: 90_000 });
  expect(await cases.locator('tbody td:nth-child(2)').allTextContents()).toEqual(['0.65', '0.55', '0.45']);
  expect(await chain.getByText('up to date').count()).toBe(3);
  await window.screenshot('study');

  await page.getByRole('navigation').getByRole('button', { name: 'Panel buckling' }).click();
  await button('Remove study').click();
  await button('Run').click();
  await window.select('Dataset', 'Before buckling');
  await window.viewColours();
  await window.clickView(0.5, 0.5);
  await window.fill('Ply', '2');
  await window.screenshot('recover-place');
  await button('Show cell stresses').click();
  await page.getByText("✓ The local stress averages to the structure's").waitFor();
  await window.viewColours();
  await window.screenshot('recovered');
});
