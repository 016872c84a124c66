import { describe, expect, it } from 'vitest';
import { factorWorld, SKILLED, TILTED } from '../../bench/factor-worlds.js';
import { syntheticRun } from '../../bench/synthetic-run.js';
import { chartPageHtml, eventfulRun, reportOf } from '../report/runs.js';
import { figureOf, startPrinting, useBrowser } from './reader.js';

const open = useBrowser();

async function pagesOf(page, format = 'A4') {
  return (await page.pdf({ format })).toString('latin1').match(/\/Type \/Page\b/g).length;
}

const reportWith = (strategies) => reportOf(syntheticRun({ strategies, assets: 5, periods: 120 }));

/** Every part of the summary is as long as it may be. */
function longestRun() {
  const long = (stem) => `${stem} ${'with a long, long tail '.repeat(12)}`;
  const run = eventfulRun(['equal', 'steady', 'tuned', 'reckless', 'broken'].map(long));
  const strategies = run.strategies.map(({ name }, k) => ({ use: 'x', name, rebalance: { every: 1 + k, band: 0.05 } }));
  const costs = { bps: 5, bpsByAsset: { a: 9 }, feePerTrade: 1, minTrade: 2, managementFee: 0.01, borrowFee: 0.02 };
  const flows = run.dates.slice(0, 20).map((date) => ({ date, amount: 50 }));
  return {
    ...run,
    strategies: run.strategies.slice(0, 16),
    study: { strategies, costs, flows },
    priceIndex: run.dates.map((_, k) => 1.001 ** k),
    warnings: ['A', 'B', 'C', 'D'].map((code) => ({ code, message: long(code).repeat(3) })),
  };
}

describe('the summary', () => {
  it.each([1, 3, 15, 100])('of %i strategies and their benchmark prints on two pages at most', async (count) => {
    const page = await open(reportWith(count + 1));
    expect(await pagesOf(page)).toBeLessThanOrEqual(2);
    expect(await pagesOf(page, 'Letter')).toBeLessThanOrEqual(2);
  });

  it('takes two pages even with long names, alerts and assumptions', async () => {
    const page = await open(reportOf(longestRun()));
    expect([await pagesOf(page), await pagesOf(page, 'Letter')]).toEqual([2, 2]);
  });

  it('takes two pages with a verdict on the factors too', async () => {
    const kinds = Array.from({ length: 15 }, (_, k) => ({ ...(k % 2 ? TILTED : SKILLED), name: `Strategy ${k}` }));
    const { study, warnings } = longestRun();
    const page = await open(reportOf({ ...factorWorld(3, 520, kinds), study, warnings }));
    expect(await page.locator('#summary').textContent()).toMatch(/Factor exposure.*remain significant/);
    expect([await pagesOf(page), await pagesOf(page, 'Letter')]).toEqual([2, 2]);
  });

  it('prints alone without JavaScript too', async () => {
    expect(await pagesOf(await open(reportWith(4), { javaScriptEnabled: false }))).toBeLessThanOrEqual(2);
  });

  it('prints with its chart, every row and no control', async () => {
    const page = await open(reportWith(16));
    await page.emulateMedia({ media: 'print' });
    await startPrinting(page, 'Print summary');
    expect(await page.locator('section:visible').evaluateAll((all) => all.map(({ id }) => id))).toEqual(['summary']);
    expect(await page.locator('#summary .canvas svg text').allTextContents()).toContain('Strategy 1');
    expect(await figureOf(page, 'Results').locator('tbody tr:visible').count()).toBe(16);
    expect(await page.locator('.show-all:visible, .segmented:visible, .export:visible').count()).toBe(0);
  });
});

it('the second button prints everything, once', async () => {
  const page = await open(reportWith(3));
  await page.evaluate(() => (window.print = () => undefined));
  await page.getByRole('button', { name: 'Print everything' }).click();
  expect(await pagesOf(page)).toBeGreaterThan(8);
  expect(await pagesOf(page)).toBeLessThanOrEqual(2);
});

it.each([
  ['a page of charts', chartPageHtml],
  ['a summary alone', () => reportOf({ ...syntheticRun({ strategies: 2 }), study: { report: { sections: [] } } })],
])('%s has one button, which prints all of it', async (_, html) => {
  const page = await open(html());
  expect(await page.getByRole('button', { name: /^Print/ }).allTextContents()).toEqual(['Print']);
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('section:visible').count()).toBe(await page.locator('section').count());
});
