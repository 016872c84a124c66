// Remakes docs/app.png: the app with its example, before and after Run. Needs a build, and Chromium.
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../dist/bench/chromium.js';

const PICTURE = 'docs/app.png';
const viewport = { width: 1120, height: 1230 };

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport });
  const half = async () => `<img src="data:image/png;base64,${(await page.screenshot()).toString('base64')}">`;
  await page.goto(pathToFileURL('dist/browser/app.html').href);
  await page.getByRole('button', { name: 'Try the example' }).click();
  await page.getByRole('status').filter({ hasText: 'Ready' }).waitFor();
  const form = await half();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.frameLocator('iframe').locator('.canvas svg').first().waitFor();
  const halves = form + (await half());

  const sheet = await browser.newPage({ viewport: { ...viewport, width: 2 * viewport.width + 2 } });
  await sheet.setContent(`<body style="margin: 0; display: flex; gap: 2px; background: #c9ced6">${halves}</body>`);
  await sheet.screenshot({ path: PICTURE });
} finally {
  await browser.close();
}
console.log(`Wrote ${PICTURE}.`);
