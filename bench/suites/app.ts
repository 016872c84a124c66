// The browser app: its size, the time until it can run, and the bundled study against the command.
import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { median } from '../../src/math/index.js';
import { packagePath } from '../../src/node/index.js';
import { launchChromium } from '../chromium.js';
import { atMostTimes, formatTime, type Finding } from '../measure.js';
import { Workspace } from '../workspace.js';

const APP = packagePath('dist/browser/app.html');
const ROUNDS = 7;
const [MOST_MEGABYTES, MOST_READY_MS] = [8, 1000];

/**
 * Runs in the page, by whose clock it notes each moment. It asks for the example and presses Run at once, so the
 * study's time includes whatever the workers still need to start.
 */
const VISIT = `window.visit = new Promise((resolve) => {
  const times = { longestTask: 0 };
  const press = (name) => [...document.querySelectorAll('button')].find((one) => one.textContent === name).click();
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries())
      if (startTime > times.ready) times.longestTask = Math.max(times.longestTask, duration);
  }).observe({ type: 'longtask' });
  new MutationObserver(() => {
    if (!times.ready && document.querySelector('[role=status]')?.textContent.startsWith('Choose')) {
      times.ready = performance.now();
      press('Try the example');
      press('Run');
    }
    if (document.querySelector('.bar.verdict')) resolve({ ...times, study: performance.now() - times.ready });
  }).observe(document, { subtree: true, childList: true, characterData: true });
})`;

type Visit = Record<'ready' | 'study' | 'longestTask', number>;

/** In a new profile, so that no code is compiled yet. */
async function visit(browser: Browser): Promise<Visit> {
  const page = await browser.newPage();
  await page.addInitScript(VISIT);
  await page.goto(pathToFileURL(APP).href);
  const times = await page.evaluate<Visit>('window.visit');
  await page.close();
  return times;
}

export default async function* appSuite(): AsyncIterable<Finding> {
  const megabytes = statSync(APP).size / 1e6;
  yield {
    work: 'Size',
    ours: `${megabytes.toFixed(2)} MB`,
    target: `under ${MOST_MEGABYTES} MB`,
    met: megabytes < MOST_MEGABYTES,
  };

  const [browser, workspace] = [await launchChromium(), new Workspace()];
  try {
    const visits: Visit[] = [];
    const commands: number[] = [];
    // In turns, so that other work on the machine slows both alike.
    for (let round = 0; round < ROUNDS; round++) {
      visits.push(await visit(browser));
      commands.push((await workspace.node(packagePath('dist/src/cli/main.js'), 'run', '--db', `${round}.db`)).ms);
    }
    const [ready, study, longestTask] = (['ready', 'study', 'longestTask'] as const).map((key) =>
      median(visits.map((times) => times[key])),
    );
    yield {
      work: 'From opening the file until it takes prices',
      ours: formatTime(ready),
      target: `under ${MOST_READY_MS} ms`,
      met: ready < MOST_READY_MS,
    };
    yield atMostTimes(2, 'The bundled study, from the click to the verdict', study, median(commands), 'tailwalk run');
    yield {
      work: "The page's longest pause during that",
      ours: longestTask > 0 ? formatTime(longestTask) : 'under 50 ms',
    };
  } finally {
    await browser.close();
    workspace.close();
  }
}
