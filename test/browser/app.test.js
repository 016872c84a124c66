// The app as its user meets it. `open` fails any test whose page makes a request or breaks its own policy.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, onTestFinished, test } from 'vitest';
import { lines, workbook } from '../data/fixtures.js';
import { cliJson, datesEvery, DOW30, folderWith, ROOT } from '../helpers.js';
import { DESKTOP, eventually, useBrowser } from './reader.js';

const open = useBrowser();
const APP = readFileSync(join(ROOT, 'dist/browser/app.html'), 'utf8');
const MARKUP = '<img src=x onerror=alert(1)></script>';

const DAILY = readFileSync(DOW30, 'utf8')
  .trim()
  .split(/\r?\n/)
  .slice(0, 1100)
  .map((line) => line.split(',', 5));
const WEEKLY = DAILY.slice(1, 81).map(([, ...prices], t) => [datesEvery(7, 80)[t], ...prices.map(Number)]);
const csv = (header, rows) => lines([header, ...rows].map((row) => row.join(',')));
const PRICES = csv(DAILY[0], WEEKLY);

const uploads = (files) =>
  Object.entries(files).map(([name, contents]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(contents) }));
const choose = (page, files) => page.locator('input[type=file]').first().setInputFiles(uploads(files));
const button = (page, name) => page.getByRole('button', { name, exact: true });
const status = (page) => page.getByRole('status').textContent();
const yaml = (page) => page.getByLabel('Study in YAML');
const problemIn = (page, name) => page.getByRole('region', { name, exact: true }).getByRole('alert').allInnerTexts();

async function saved(page, control) {
  const [file] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return readFileSync(await file.path(), 'utf8');
}

async function run(page) {
  await button(page, 'Run').click();
  await page.locator('.bar.verdict').waitFor();
  return JSON.parse(await saved(page, button(page, 'Save JSON')));
}

/** Every number in a document, by its path. */
const numbersIn = (value, path = '') =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, part]) => numbersIn(part, `${path}.${key}`))
    : typeof value === 'number'
      ? [[path, value]]
      : [];

function expectSameFigures(ours, theirs) {
  const [found, expected] = [ours, theirs].map((document) => new Map(numbersIn({ ...document, run: null })));
  expect([...found.keys()]).toEqual([...expected.keys()]);
  expect(found.size).toBeGreaterThan(5);
  const isApart = ([path, value]) => !(Math.abs(found.get(path) - value) <= 1e-9 * Math.max(1, Math.abs(value)));
  expect([...expected].filter(isApart)).toEqual([]);
}

test("a CSV file and Run give the command's figures, its report and today's allocation", async () => {
  const files = { 'prices.csv': csv(DAILY[0].with(1, MARKUP), DAILY.slice(1)) };
  const [page, folder] = [await open(APP), folderWith(files)];
  await choose(page, files);
  const [result, expected] = [await run(page), await cliJson(folder, 'run', 'prices.csv')];
  expectSameFigures(result, expected);
  expect(await status(page)).toBe(expected.verdict.headline);
  expect(await page.getByRole('list', { name: 'Assets' }).getByRole('listitem').first().textContent()).toBe(MARKUP);

  const report = page.frameLocator('iframe');
  await report.locator('.canvas svg').first().waitFor();
  expect(await saved(page, button(page, 'Save report'))).toBe(await page.locator('iframe').getAttribute('srcdoc'));
  await report.getByRole('link', { name: 'The assets' }).click();
  await eventually(() => report.locator('#assets').evaluate((part) => part.getBoundingClientRect().top)).toBeLessThan(
    5,
  );
  expect(await report.locator('#assets').textContent()).toContain(MARKUP);
  await report.locator('#assets figure.table .export summary').first().click();
  expect(await saved(page, button(report, 'CSV').first())).toContain(MARKUP);
  await report.locator('figure.chart .export summary').first().click();
  expect(await saved(page, button(report, 'PNG').first())).toContain('IHDR');
  await button(report, 'Dark').click();
  await eventually(() => page.locator('html').getAttribute('class')).toBe('dark');
  await button(page, 'Light').click();
  await button(report, 'Dark').waitFor();
  await report.locator('html').evaluate(() => void (window.print = () => dispatchEvent(new Event('beforeprint'))));
  await button(report, 'Print summary').click();
  expect(await report.locator('html').getAttribute('class')).toContain('paper');

  await button(page, "Today's allocation").click();
  const today = await cliJson(folder, 'allocate', 'prices.csv');
  expectSameFigures(JSON.parse(await saved(page, button(page, 'Save allocation'))), today);
  expect(await page.locator('.allocation tbody tr').first().locator('> *').allTextContents()).toEqual([
    MARKUP,
    ...today.strategies.map(({ weights }) => (weights[0] < 5e-5 ? '–' : `${(100 * weights[0]).toFixed(2)}%`)),
  ]);
  expect((await page.locator('img').count()) + (await report.locator('img').count())).toBe(0);

  await page.getByLabel('Trading cost').fill('10');
  await page.getByText('Out of date').waitFor();
  await page.getByLabel('Trading cost').fill('');
  await eventually(() => status(page)).toBe(expected.verdict.headline);
});

test('it asks which sheet of a workbook to read, and what the numbers are', async () => {
  const returns = WEEKLY.slice(1).map(([date, ...now], t) => [
    date,
    ...now.map((p, j) => 100 * (p / WEEKLY[t][j + 1] - 1)),
  ]);
  const files = { 'book.xlsx': workbook({ Prices: [DAILY[0], ...WEEKLY], Returns: [DAILY[0], ...returns] }) };
  const page = await open(APP);
  await choose(page, files);
  expect(await page.getByRole('radio', { name: 'Prices' }).isChecked()).toBe(true);
  await page.getByRole('radio', { name: 'Returns', exact: true }).check();
  await page.getByRole('radio', { name: 'Returns, where 1 means 1%' }).check();
  const flags = ['--sheet', 'Returns', '--kind', 'returns', '--unit', 'percent'];
  expectSameFigures(await run(page), await cliJson(folderWith(files), 'run', 'book.xlsx', ...flags));
});

test('from a host, a study with several formats, a series and highs runs as its saved copy does', async () => {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.setHeader('content-type', 'text/html').end(APP);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const page = await open(APP, DESKTOP, `http://127.0.0.1:${server.address().port}/tools/app.html`);

  const column = (name, j) => ({ name, data: WEEKLY.map((row) => row[j]) });
  const prices = {
    'one.csv.gz': gzipSync(
      Buffer.from(
        csv(
          ['Date', 'Nestlé', 'B'],
          WEEKLY.map((row) => row.slice(0, 3)),
        ),
        'latin1',
      ),
    ),
    'two.parquet': new Uint8Array(
      parquetWriteBuffer({ columnData: [column('Date', 0), column('C', 3), column('D', 4)] }),
    ),
  };
  const further = { 'mine.csv': csv(['Date', 'B', 'C'], [[WEEKLY[0][0], 0.7, 0.3]]) };
  await choose(page, prices);
  await eventually(() => status(page)).toBe('Ready.');
  await page.getByLabel('Add files').setInputFiles(uploads(further));
  await page.getByText('is the series mine').waitFor();
  const kept = '# Mine\nsolver: highs # slower\n';
  const text = await yaml(page).inputValue();
  await yaml(page).fill(kept + text.replace(/strategies:[^]*/, 'costs: { bps: 7 }\nstrategies: [ cvar ]\n'));
  expect(await page.getByLabel('Trading cost').inputValue()).toBe('7');
  await page.getByLabel('Strategy to add').selectOption('weights');
  await button(page, 'Add').click();
  await page.getByRole('textbox', { name: 'Series' }).fill('mine');
  await page.getByLabel('Rebalance').selectOption('month');
  const result = await run(page);
  expect(result.assets).toEqual(['Nestlé', 'B', 'C', 'D']);
  expect(result.strategies[0].rebalances[0].solver).toBe('highs');

  const study = await saved(page, button(page, 'Save study'));
  expect(study).toContain(kept);
  const folder = folderWith({ 'study.yaml': study, ...prices, ...further });
  expectSameFigures(result, await cliJson(folder, 'run', 'study.yaml'));
  expect(requests).toEqual(['/tools/app.html']);
});

test('a long run shows its progress and can be cancelled, by keyboard, on a phone', async () => {
  const page = await open(APP, { viewport: { width: 390, height: 800 }, colorScheme: 'dark' });
  const press = async (name) => {
    const hasFocus = () => page.evaluate((name) => document.activeElement.textContent === name, name);
    for (let tabs = 0; tabs < 80 && !(await hasFocus()); tabs++) await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
  };
  await press('Try the example');
  await page.getByRole('region', { name: 'Prices' }).getByText('GPL 2 or later').waitFor();
  await yaml(page).fill('data: dow30.csv\nstrategies: [wang]\nuniverses: { count: 500, assets: 20 }');
  await press('Run');
  await eventually(() => page.getByRole('progressbar').evaluate((bar) => bar.value)).toBeGreaterThan(0);
  await press('Cancel');
  expect(await status(page)).toMatch(/^Cancelled/);
  await eventually(() => page.workers()).toEqual([]);

  await yaml(page).fill('data: { file: dow30.csv, frequency: quarterly }\nstrategies: [inverse-volatility]');
  await press('Run');
  await page.locator('iframe').waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('each mistake is shown beside its cause', async () => {
  const page = await open(APP);
  const expectIn = (part, words) => eventually(async () => (await problemIn(page, part)).join()).toContain(words);
  await button(page, 'Run').click();
  await expectIn('Prices', 'Choose a file of prices first');
  await choose(page, { 'notes.csv': `Item,Shop\n${MARKUP},market\n` });
  await expectIn('Prices', 'notes.csv has no dated rows');
  expect((await problemIn(page, 'Prices')).join()).not.toContain('--header');

  await choose(page, { 'short.csv': 'Date,A,B\n01/02/2020,1,2\n02/03/2020,2,3\n03/04/2020,3,5\n04/05/2020,4,4' });
  await page.getByRole('radio', { name: '01/02/2020 is 2 January 2020' }).check();
  await eventually(() => page.locator('.facts').innerText()).toContain('2020-01-02');

  await choose(page, { 'prices.csv': PRICES });
  const window = page.getByRole('textbox', { name: 'Window' });
  await window.fill('500');
  await button(page, 'Run').click();
  await page.getByText(/^Window is 500, but the data have only 79 weekly returns/).waitFor();
  await eventually(() => window.evaluate((field) => field === document.activeElement && field.ariaInvalid)).toBe(
    'true',
  );

  for (const [text, words] of [
    ['data: prices.csv\nstrategies: [./mine.ts]', 'mine.ts is a plugin file'],
    ['data: prices.csv\nstrategies: [cvar', 'study.yaml, line 2'],
    ['data: prices.csv\nwindow: 9\nriskFree: bills.csv\nstrategies: [cvar]', 'bills.csv is named in the study'],
    ['data: a/prices.csv\nwindow: 9\nseries: { s: b/prices.csv }\nstrategies: [cvar]', 'Rename one of them'],
  ]) {
    await yaml(page).fill(text);
    await expectIn('The study as text', words);
  }
  await page
    .getByLabel('Load study')
    .setInputFiles(uploads({ 'y.yaml': 'data: { symbols: [KO] }\nstrategies: [cvar]' }));
  await expectIn('Prices', 'this page never uses the network');
});
