// Opens pages from disk in Chromium. Each test fails if its page logs a complaint or makes a request.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../bench/chromium.js';

export const DESKTOP = { viewport: { width: 1400, height: 900 } };
export const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true };

/** Gives `open(html, options, address)` to the tests of one file. With an address, the page is served from there. */
export function useBrowser() {
  let browser, folder;
  beforeAll(async () => {
    browser = await launchChromium();
    folder = mkdtempSync(join(tmpdir(), 'tailwalk-report-'));
  });
  afterAll(async () => {
    await browser?.close();
    if (folder) rmSync(folder, { recursive: true });
  });
  return async (html, options = DESKTOP, address) => {
    const file = join(folder, 'report.html');
    const href = address ?? pathToFileURL(file).href;
    writeFileSync(file, html);
    const page = await browser.newPage({ ...options, offline: !address });
    const complaints = [];
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.stack));
    page.on(
      'request',
      (request) =>
        request.url() === href || request.url().startsWith('blob:') || complaints.push(`Requested ${request.url()}`),
    );
    onTestFinished(async () => {
      await page.close();
      expect(complaints).toEqual([]);
    });
    await page.goto(href);
    return page;
  };
}

export const figureOf = (page, title) =>
  page.locator('figure', { has: page.getByRole('heading', { name: title, exact: true }) });

/** Scrolls to a chart and waits until it is drawn. */
export async function chartOf(page, title) {
  const figure = figureOf(page, title);
  await figure.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  await figure.locator('.canvas svg').first().waitFor();
  return figure;
}

export const labelsOf = (figure) => figure.locator('.canvas svg text').allTextContents();

/** The colour of each long line in a chart. */
export const linesOf = (figure) =>
  figure
    .locator('.canvas svg path[fill="none"]')
    .evaluateAll((paths) =>
      paths.filter((path) => path.getAttribute('d').split('L').length > 10).map((path) => path.getAttribute('stroke')),
    );

export async function download(figure, format) {
  await figure.locator('.export summary').click();
  const [file] = await Promise.all([
    figure.page().waitForEvent('download'),
    figure.getByRole('button', { name: format, exact: true }).click(),
  ]);
  return { name: file.suggestedFilename(), contents: readFileSync(await file.path()) };
}

/** Presses a button for printing, or else the last one, and goes as far as the browser does before its dialog. */
export const startPrinting = (page, label) =>
  page.evaluate((label) => {
    window.print = () => dispatchEvent(new Event('beforeprint'));
    [...document.querySelectorAll('.actions button')]
      .findLast((button) => !label || button.textContent === label)
      .click();
  }, label);

export const undrawnCharts = (page) => page.locator('figure.chart:not(:has(.canvas svg text)) h3').allTextContents();

/** Retries until the page has caught up, however busy the machine is. */
export const eventually = (read) => expect.poll(read, { timeout: 20_000 });
