// Remakes reports/example.html from the bundled study, and the manual's pictures. Needs a build, and Chromium.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../dist/bench/chromium.js';

const EXAMPLE = 'reports/example.html';
/** Tall enough that a picture needs no scrolling, since charts are drawn only as they come into view. */
const VIEWPORT = { width: 1000, height: 2000 };
const MARGIN = 16;

/**
 * Each shows the report of the first run of its `page`, or else the example. It spans the first visible matches of the
 * selectors in `parts`, after choosing `strategy` in the section's menu.
 */
const PICTURES = [
  { file: 'docs/report.png', section: 'summary', parts: ['h2', '.chart'] },
  { file: 'docs/pictures/summary.png', page: 'docs/tutorial.md', section: 'summary', parts: ['h2', '.blocks'] },
  { file: 'docs/pictures/sixty-forty.png', page: 'docs/guides/sixty-forty.md', section: 'summary', parts: ['.chart'] },
  {
    file: 'docs/pictures/withdrawals.png',
    page: 'docs/guides/withdrawals.md',
    section: 'lasting',
    strategy: '15% stocks',
    parts: ['.menu', '.chart'],
  },
];

const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'inherit'] });

/** Runs the page's own commands, so that the picture agrees with its samples. */
function firstReportOf(page, scratch) {
  const kept = mkdtempSync(join(scratch, 'page-'));
  node('dist/scripts/docs/main.js', '--keep', kept, page);
  const reports = join(kept, readdirSync(kept)[0], 'reports');
  const first = readdirSync(reports).find((name) => name.endsWith('-1.html'));
  return join(reports, first);
}

async function takePicture(tab, report, { file, section, strategy, parts }) {
  await tab.goto(`${pathToFileURL(report).href}#${section}`);
  const visible = (selector) => tab.locator(`#${section} ${selector}:visible`).first();
  if (strategy) await visible('select').selectOption(strategy);
  await visible('.chart .canvas svg').waitFor();
  const [first, last] = await Promise.all([parts[0], parts.at(-1)].map((part) => visible(part).boundingBox()));
  const clip = {
    x: 0,
    y: first.y - MARGIN,
    width: VIEWPORT.width,
    height: last.y + last.height - first.y + 2 * MARGIN,
  };
  await tab.screenshot({ path: file, clip });
  console.log(`Wrote ${file}.`);
}

const browser = await launchChromium();
const scratch = mkdtempSync(join(tmpdir(), 'tailwalk-example-'));
try {
  node('dist/src/cli/main.js', 'run', '--db', join(scratch, 'runs.db'), '--out', EXAMPLE);
  const tab = await browser.newPage({ viewport: VIEWPORT, reducedMotion: 'reduce' });
  for (const picture of PICTURES)
    await takePicture(tab, picture.page ? firstReportOf(picture.page, scratch) : EXAMPLE, picture);
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
