// The report's size, and the time that it takes to write and to draw.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { evaluate } from '../../src/evaluate/index.js';
import { pageAssets } from '../../src/node/index.js';
import { renderReport } from '../../src/report/index.js';
import { launchChromium } from '../chromium.js';
import { type Finding, formatRatio, formatTime, medianTime } from '../measure.js';
import { type RunShape, syntheticRun } from '../synthetic-run.js';

const MOST_MEGABYTES = 3;
const MOST_RENDERING_MS = 100;
const TEN = Array.from({ length: 10 }, (_, k) => k + 1);

/** The targets are set for the first. */
const SHAPES: readonly (readonly [string, RunShape])[] = [
  ['15 strategies × 442 weeks × 20 assets', { strategies: 15 }],
  ['50 strategies', { strategies: 50 }],
  ['1,000 cells', { strategies: 1, grid: { a: TEN, b: TEN, c: TEN } }],
  ['431 assets', { assets: 431 }],
  ['8,000 days', { periods: 8000, frequency: 'daily' }],
];

/** From opening the file until the first chart is drawn, and then the time that all the others take. */
async function drawingTimes(browser: Browser, file: string): Promise<{ first: number; rest: number; charts: number }> {
  const page = await browser.newPage({ viewport: { width: 1400, height: 2000 } });
  await page.goto(pathToFileURL(file).href);
  await page.locator('.canvas svg').first().waitFor();
  const first = await page.evaluate(() => performance.now());
  const rest = await medianTime(
    () =>
      page.evaluate("document.documentElement.classList.add('everything'); dispatchEvent(new Event('beforeprint'))"),
    1,
  );
  const charts = await page.locator('.canvas').count();
  await page.close();
  return { first, rest, charts };
}

export default async function* reportSuite(): AsyncIterable<Finding> {
  const browser = await launchChromium();
  const folder = mkdtempSync(join(tmpdir(), 'tailwalk-bench-'));
  try {
    for (const [position, [name, shape]] of SHAPES.entries()) {
      const target = (limit: string, met: boolean) => (position === 0 ? { target: `under ${limit}`, met } : {});
      const run = syntheticRun(shape);
      const evaluation = evaluate(run);
      let html = '';
      const ms = await medianTime(() => (html = renderReport({ run, evaluation: evaluation }, pageAssets())));
      const megabytes = Buffer.byteLength(html) / 1e6;
      yield {
        work: `${name}: size`,
        ours: `${megabytes.toFixed(2)} MB`,
        ...target(`${MOST_MEGABYTES} MB`, megabytes < MOST_MEGABYTES),
      };
      yield {
        work: `${name}: write`,
        ours: formatTime(ms),
        ...target(`${MOST_RENDERING_MS} ms`, ms < MOST_RENDERING_MS),
      };

      const file = join(folder, `${position}.html`);
      writeFileSync(file, html);
      const { first, rest, charts } = await drawingTimes(browser, file);
      const baseline = `${formatTime(first + rest)} with all ${charts} charts, as for printing`;
      yield {
        work: `${name}: open and draw in Chromium`,
        ours: formatTime(first),
        baseline,
        ratio: formatRatio((first + rest) / first),
      };
    }
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}
