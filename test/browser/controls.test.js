import { describe, expect, it } from 'vitest';
import { syntheticRun } from '../../bench/synthetic-run.js';
import { eventfulRun, reportOf } from '../report/runs.js';
import { chartOf, download, eventually, figureOf, labelsOf, linesOf, PHONE, useBrowser } from './reader.js';

const open = useBrowser();
const run = syntheticRun({ strategies: ['1/n', 'alpha', 'beta', 'gamma'], assets: 5 });
const html = reportOf(run);
const MAIN_TABLE = 'Strategies ranked by Sharpe ratio';
const WEALTH = 'Wealth after costs';
const INK = '#1b2230';

const columnOf = (table, position) => table.locator(`tbody tr > :nth-child(${position})`).allTextContents();
const datesOf = async (figure) => (await labelsOf(figure)).filter((label) => /20\d\d$/.test(label));
const ALL_YEARS = ['2002', '2003', '2004', '2005', '2006', '2007', '2008', '2009'];

describe('a table', () => {
  it('sorts by value both ways, by mouse and keyboard, with undefined figures last', async () => {
    const table = figureOf(await open(reportOf(eventfulRun())), MAIN_TABLE);
    const heading = table.getByRole('button', { name: 'CAGR' });
    const figures = async () => (await columnOf(table, 2)).map((cell) => parseFloat(cell.replace('−', '-')));
    const defined = (await figures()).filter(Number.isFinite);
    await heading.click();
    expect(await figures()).toEqual([...defined.toSorted((a, b) => b - a), NaN]);
    await heading.press('Enter');
    expect(await figures()).toEqual([...defined.toSorted((a, b) => a - b), NaN]);
    expect(await table.locator('[aria-sort="ascending"]').textContent()).toBe('CAGR');
  });

  it('exports what it shows, in its present order', async () => {
    const table = figureOf(await open(html), MAIN_TABLE);
    await table.getByRole('button', { name: 'Strategy', exact: true }).click();
    const csv = await download(table, 'CSV');
    const rows = csv.contents
      .toString()
      .trim()
      .split('\n')
      .map((row) => row.split(','));
    expect(csv.name).toBe('strategies-ranked-by-sharpe-ratio.csv');
    expect(rows.map(([name]) => name)).toEqual(['Strategy', '1/n', 'alpha', 'beta', 'gamma']);
    expect(Number(rows[2][1])).toBeCloseTo((run.strategies[1].periods.wealth.at(-1) / 100) ** (52 / 442) - 1, 12);
    const [, shown] = await columnOf(table, 2);
    expect((await download(table, 'Markdown')).contents.toString()).toContain(`| alpha | ${shown} |`);
    expect((await download(table, 'LaTeX')).contents.toString()).toContain(`alpha & ${shown.replace('%', '\\%')} &`);
  });
});

describe('the legend', () => {
  it('hides a strategy on every chart, each of which gives it the same colour', async () => {
    const page = await open(html);
    const wealth = await chartOf(page, WEALTH);
    const colours = await linesOf(wealth);
    expect(new Set(colours).size).toBe(4);
    await wealth.getByRole('button', { name: 'alpha' }).click();
    await eventually(() => linesOf(wealth)).toHaveLength(3);
    const rolling = await chartOf(page, 'Rolling Sharpe ratio');
    expect((await linesOf(rolling)).sort()).toEqual(colours.filter((colour) => colour !== '#0072b2').sort());
    expect(await rolling.getByRole('button', { name: 'alpha' }).getAttribute('aria-pressed')).toBe('false');
  });

  it('keeps one beside the benchmark by double click or Shift+Enter, and shows all again', async () => {
    const wealth = await chartOf(await open(html), WEALTH);
    await wealth.getByRole('button', { name: 'alpha' }).dblclick();
    await eventually(() => linesOf(wealth)).toEqual(['#0072b2', INK]);
    await wealth.getByRole('button', { name: 'beta' }).press('Shift+Enter');
    await eventually(() => linesOf(wealth)).toEqual(['#d55e00', INK]);
    await wealth.getByRole('button', { name: 'Show all' }).click();
    await eventually(() => linesOf(wealth)).toHaveLength(4);
  });
});

describe('dates', () => {
  it('zoom by dragging, on all charts together, and go back on a double click', async () => {
    const page = await open(html);
    const wealth = await chartOf(page, WEALTH);
    expect(await datesOf(wealth)).toEqual(ALL_YEARS);
    const { x, y, width } = await wealth.locator('.canvas').boundingBox();
    await page.mouse.move(x + 0.45 * width, y + 100);
    await page.mouse.down();
    await page.mouse.move(x + 0.55 * width, y + 100, { steps: 3 });
    await page.mouse.up();
    await eventually(() => datesOf(wealth)).toContain('Jan 2005');
    const drawdown = await chartOf(page, 'Drawdown');
    await eventually(() => datesOf(drawdown)).toEqual(await datesOf(wealth));
    await drawdown.locator('.canvas').dblclick();
    await eventually(() => datesOf(drawdown)).toEqual(ALL_YEARS);
  });

  it('zoom by a sideways swipe on a phone', async () => {
    const page = await open(html, PHONE);
    const wealth = await chartOf(page, WEALTH);
    const { y } = await wealth.locator('.canvas').boundingBox();
    const screen = await page.context().newCDPSession(page);
    for (const [type, ...xs] of [['touchStart', 180], ['touchMove', 200], ['touchMove', 220], ['touchEnd']]) {
      await screen.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((x) => ({ x, y: y + 100 })) });
    }
    await eventually(() => datesOf(wealth)).toContain('Jan 2005');
  });

  it('zoom by button and by keyboard', async () => {
    const wealth = await chartOf(await open(html), WEALTH);
    await wealth.getByRole('button', { name: '1y' }).click();
    await eventually(() => datesOf(wealth)).toContain('Sep 2008');
    await wealth.locator('.canvas').press('0');
    await eventually(() => datesOf(wealth)).toEqual(ALL_YEARS);
    await wealth.locator('.canvas').press('+');
    await eventually(() => datesOf(wealth)).not.toContain('2009');
  });
});

describe('a chart', () => {
  it('gives values on hover and by the arrow keys', async () => {
    const wealth = await chartOf(await open(html), WEALTH);
    const tip = async () => (await wealth.locator('.tip').allTextContents()).join();
    await wealth.locator('.canvas').press('End');
    await eventually(tip).toContain(run.dates.at(-1));
    expect(await tip()).toContain(`alpha ${run.strategies[1].periods.wealth.at(-1).toFixed(1)}`);
    await wealth.locator('.canvas').press('ArrowLeft');
    await eventually(tip).toContain(run.dates.at(-2));
    await wealth.locator('.canvas').hover();
    await eventually(tip).toMatch(/^2005-/);
  });

  it('spaces equal ratios equally on the logarithmic scale', async () => {
    const wealth = await chartOf(
      await open(reportOf(syntheticRun({ strategies: 2, assets: 2, periods: 3000 }))),
      WEALTH,
    );
    await wealth.getByRole('button', { name: 'Linear' }).click();
    await eventually(() => labelsOf(wealth)).not.toContain('Log scale');
    await wealth.getByRole('button', { name: 'Log' }).click();
    await eventually(() => labelsOf(wealth)).toEqual(expect.arrayContaining(['100', '200', '500', '1,000']));
    const heightOf = async (label) => (await wealth.getByText(label, { exact: true }).boundingBox()).y;
    expect((await heightOf('100')) - (await heightOf('200'))).toBeCloseTo(
      (await heightOf('500')) - (await heightOf('1,000')),
      0,
    );
  });

  it('exports as SVG with its title and legend, and as PNG', async () => {
    const wealth = await chartOf(await open(html), WEALTH);
    const svg = (await download(wealth, 'SVG')).contents.toString();
    expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg".*>Wealth after costs<.*>2005<.*>gamma</s);
    const png = (await download(wealth, 'PNG')).contents;
    expect(png.subarray(1, 4).toString()).toBe('PNG');
    expect(png.readUInt32BE(16)).toBe(2 * svg.match(/width="(\d+)"/)[1]);
    // A blank picture of this size takes a third of this.
    expect(png.length).toBeGreaterThan(100_000);
  });
});

it('shows the chosen tab, and the chosen strategy', async () => {
  const page = await open(html);
  await page.locator('#results').getByRole('button', { name: 'Relative' }).click();
  expect(await page.locator('#results h3:visible').allTextContents()).toEqual(['Against the benchmark']);
  await page.locator('#strategies select').selectOption('gamma');
  expect(await labelsOf(await chartOf(page, 'Weights of gamma'))).toContain('100%');
});
