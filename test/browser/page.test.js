import { describe, expect, it } from 'vitest';
import { runOfReturns } from '../../bench/simulated-returns.js';
import { syntheticRun } from '../../bench/synthetic-run.js';
import { chartPageHtml, eventfulRun, HOSTILE_NAMES, reportOf } from '../report/runs.js';
import {
  chartOf,
  DESKTOP,
  download,
  eventually,
  figureOf,
  linesOf,
  PHONE,
  startPrinting,
  undrawnCharts,
  useBrowser,
} from './reader.js';

const open = useBrowser();
const small = reportOf(syntheticRun({ strategies: 3, assets: 4, periods: 120 }));
const eventful = reportOf(eventfulRun());

const backgroundOf = (page) => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);

it.each([
  ['a run in which everything happens', () => eventful],
  ['431 assets', () => reportOf(syntheticRun({ strategies: 2, assets: 431, periods: 60 }))],
  ['one return', () => reportOf(runOfReturns([[0.01], [0.02]]))],
  ['constant returns', () => reportOf(runOfReturns([Array(60).fill(0), Array(60).fill(0.001)]))],
  ['a page of charts', chartPageHtml],
])('draws every chart of %s before printing, with no NaN', async (_, html) => {
  const page = await open(html());
  await startPrinting(page);
  expect(await undrawnCharts(page)).toEqual([]);
  expect((await page.locator('main').innerHTML()).match(/.{0,80}(NaN|undefined|Infinity)/)?.[0]).toBeUndefined();
});

it('draws a chart only as it comes into view', async () => {
  const page = await open(small);
  expect(await undrawnCharts(page)).toContain('Turnover a year');
  await chartOf(page, 'Turnover a year');
  expect(await undrawnCharts(page)).not.toContain('Turnover a year');
});

it('gives each of 20 assets a look of its own, in the legend and in the chart', async () => {
  const run = syntheticRun({ strategies: ['equal'], assets: 20, periods: 30 });
  const figure = await chartOf(await open(reportOf(run)), 'Weights of equal');
  const swatches = await figure.locator('.legend .swatch').evaluateAll((all) => all.map(({ innerHTML }) => innerHTML));
  expect(new Set(swatches).size).toBe(20);
  expect(await figure.locator('.canvas svg path[fill^="url("]').count()).toBe(10);
});

it('gives each of 50 strategies a look of its own, and starts with eight lines', async () => {
  const wealth = await chartOf(
    await open(reportOf(syntheticRun({ strategies: 50, assets: 3, periods: 60 }))),
    'Wealth after costs',
  );
  const looks = await wealth
    .locator('.legend .swatch')
    .evaluateAll((swatches) => swatches.map(({ innerHTML }) => innerHTML));
  expect(new Set(looks).size).toBe(50);
  expect(new Set(await linesOf(wealth)).size).toBe(8);
  expect(await linesOf(wealth)).toHaveLength(8);
  expect(await wealth.locator('.legend .swatch:visible').count()).toBe(8);
  await wealth.getByRole('button', { name: 'List 42 more' }).click();
  expect(await wealth.locator('.legend .swatch:visible').count()).toBe(50);
});

it('follows a dark theme, prints light, and comes back', async () => {
  const page = await open(small, { ...DESKTOP, colorScheme: 'dark' });
  const wealth = await chartOf(page, 'Wealth after costs');
  const [dark, darkLines] = [await backgroundOf(page), await linesOf(wealth)];
  expect(dark).toBe('rgb(20, 24, 31)');
  await startPrinting(page);
  expect(await backgroundOf(page)).toBe('rgb(255, 255, 255)');
  expect(await linesOf(wealth)).not.toEqual(darkLines);
  await page.evaluate(() => dispatchEvent(new Event('afterprint')));
  await chartOf(page, 'Wealth after costs');
  await eventually(() => linesOf(wealth)).toEqual(darkLines);
  await page.getByRole('button', { name: 'Light' }).click();
  expect(await backgroundOf(page)).toBe('rgb(255, 255, 255)');
});

it('fits a phone, with nothing wider than the screen', async () => {
  const page = await open(eventful, PHONE);
  await chartOf(page, 'Correlation of weekly returns');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
});

it('shows the finding and the drawdown on a phone, and every name of a legend in full', async () => {
  const page = await open(eventful, PHONE);
  const overflows = (locator) =>
    locator.evaluateAll(
      (all) =>
        all.filter((box) => box.scrollWidth > box.clientWidth + 1 || box.scrollHeight > box.clientHeight + 1).length,
    );
  expect(await overflows(page.locator('#summary .scroll, #summary .legend, #summary .legend span'))).toBe(0);
  expect(await overflows(figureOf(page, 'Strategies ranked by Sharpe ratio').locator('.scroll'))).toBe(0);
});

it.each([DESKTOP, PHONE])('keeps the benchmark in sight in a long table', async (screen) => {
  const page = await open(reportOf(syntheticRun({ strategies: 100, assets: 3, periods: 60 })), screen);
  const box = figureOf(page, 'Strategies ranked by Sharpe ratio').locator('.scroll');
  for (const top of [0, 1e6]) {
    const isSeen = await box.evaluate(async (box, top) => {
      box.scrollIntoView({ block: 'center' });
      box.scrollTop = top;
      await new Promise(requestAnimationFrame);
      const cell = box.querySelector('.benchmark th');
      const { x, y, width, height } = cell.getBoundingClientRect();
      return cell.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }, top);
    expect(isSeen).toBe(true);
  }
});

it('gives a family one hue, and parts the names at the ends of its lines', async () => {
  const run = syntheticRun({ strategies: ['equal', 'other'], assets: 3, periods: 60, grid: { a: [1, 2, 3] } });
  const wealth = await chartOf(await open(reportOf(run)), 'Wealth after costs');
  const strokes = await wealth
    .locator('.legend .swatch path')
    .evaluateAll((all) => all.map((path) => path.getAttribute('stroke')));
  expect(strokes.map((stroke) => stroke.match(/series-\d|ink/)[0])).toEqual([
    'ink',
    'series-0',
    ...Array(3).fill('series-1'),
  ]);
  expect(new Set(strokes).size).toBe(5);
  const labels = await Promise.all(
    run.strategies.map(({ name }) => wealth.locator('.canvas').getByText(name, { exact: true }).boundingBox()),
  );
  const tops = labels.map(({ y }) => y).sort((a, b) => a - b);
  expect(Math.min(...tops.slice(1).map((top, k) => top - tops[k]))).toBeGreaterThan(12);
});

it('shows the verdict and the tables without JavaScript', async () => {
  const page = await open(small, { ...DESKTOP, javaScriptEnabled: false });
  expect(await page.locator('.headline').innerText()).toContain('Strategy 1');
  expect(await figureOf(page, 'Against the benchmark').locator('tbody tr:visible').count()).toBe(3);
});

describe('hostile names', () => {
  const html = reportOf(eventfulRun(HOSTILE_NAMES));

  it('stay text in legends, in tooltips and in every chart', async () => {
    const page = await open(html);
    const wealth = await chartOf(page, 'Value of the account');
    expect(await wealth.locator('.legend span').allTextContents()).toEqual(expect.arrayContaining(HOSTILE_NAMES));
    await wealth.locator('.canvas').press('Home');
    expect((await wealth.locator('.tip span').allTextContents()).map((name) => name.trim())).toEqual(
      expect.arrayContaining(HOSTILE_NAMES),
    );
    await startPrinting(page);
    await page
      .locator('.canvas')
      .evaluateAll((all) =>
        all.forEach((canvas) => canvas.dispatchEvent(new KeyboardEvent('keydown', { key: 'Home' }))),
      );
    expect(await page.locator('figure.chart:not(:has(.tip)) h3').allTextContents()).toEqual([]);
    expect(await page.locator('#costs .canvas svg text').allTextContents()).toEqual(
      expect.arrayContaining([HOSTILE_NAMES[0], '=1+1', '__proto__\u200B']),
    );
    expect(await page.locator('img, b:text-is("bold")').count()).toBe(0);
    expect(await page.evaluate(() => window.injected)).toBeUndefined();
    expect(await page.evaluate(() => Object.keys(Object.prototype))).toEqual([]);
    expect(await page.title()).toBe(`A study of ${HOSTILE_NAMES[0]}`);
  });

  it('run nothing in a spreadsheet or a picture', async () => {
    const page = await open(html);
    const csv = await download(figureOf(page, 'Strategies ranked by Sharpe ratio'), 'CSV');
    expect(csv.contents.toString()).toMatch(/^'=1\+1,/m);
    const svg = (await download(await chartOf(page, 'Value of the account'), 'SVG')).contents.toString();
    expect(svg).toContain('&lt;/script&gt;&lt;b&gt;bold');
    expect(svg).not.toMatch(/<(b|img|script)\b/);
  });
});
