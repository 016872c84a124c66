// The core as a page's author would bundle it, with no external and no polyfill.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { workbook } from '../data/fixtures.js';
import { DOW30, randomData, ROOT } from '../helpers.js';
import { useBrowser } from './reader.js';

const open = useBrowser();
const RULES = { window: 36, costs: { bps: 10 }, constraints: { maxWeight: 0.4 }, strategies: ['cvar', 'wang'] };

const rowsOf = (csv) =>
  csv
    .toString()
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(',', 6));

let bundle;
beforeAll(async () => {
  const stdin = { contents: "export * from 'tailwalk/core';", resolveDir: ROOT };
  const built = await build({ stdin, bundle: true, platform: 'browser', globalName: 'tailwalk', write: false });
  expect(built.warnings).toEqual([]);
  bundle = built.outputFiles[0].text;
});

async function runInPage(study, bytes = []) {
  const page = await open('<!doctype html><title>Core</title>');
  await page.addScriptTag({ content: bundle });
  const run = ([study, base64]) =>
    globalThis.tailwalk.runStudy(study, { files: { prices: Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)) } });
  return page.evaluate(run, [study, Buffer.from(bytes).toString('base64')]);
}

function expectSameFigures(result, expected) {
  expect(result.dataHash).toBe(expected.dataHash);
  expect(result.verdict.headline).toBe(expected.verdict.headline);
  const figuresOf = ({ strategies }) =>
    strategies.flatMap(({ rebalances, wealth, metrics }) => [
      ...rebalances.flatMap(({ weights }) => weights),
      ...wealth,
      metrics.sharpe,
    ]);
  const [ours, theirs] = [result, expected].map(figuresOf);
  expect(ours).toHaveLength(theirs.length);
  expect(Math.max(...ours.map((figure, k) => Math.abs(figure - theirs[k])))).toBeLessThan(1e-9);
}

test('runs a CVaR study on arrays', async () => {
  const study = { ...RULES, data: randomData(1, 100, 5) };
  expectSameFigures(await runInPage(study), await runStudy(study));
});

test.each([
  ['CSV', (bytes) => bytes],
  ['gzip', gzipSync],
  ['a workbook', (bytes) => workbook({ Prices: rowsOf(bytes) })],
])('runs a CVaR study on the bytes of %s', async (_, store) => {
  const study = (file) => ({
    ...RULES,
    data: { file, frequency: 'monthly', assets: rowsOf(readFileSync(DOW30))[0].slice(1) },
  });
  expectSameFigures(await runInPage(study('prices'), store(readFileSync(DOW30))), await runStudy(study(DOW30)));
});

test('runs in a Web Worker', async () => {
  const study = { ...RULES, data: randomData(2, 100, 5) };
  const page = await open('<!doctype html><title>Core</title>');
  const script = `${bundle}; onmessage = async ({ data }) => postMessage(await tailwalk.runStudy(data));`;
  const run = ([script, study]) =>
    new Promise((resolve, reject) => {
      const worker = new Worker(URL.createObjectURL(new Blob([script])));
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = reject;
      worker.postMessage(study);
    });
  expectSameFigures(await page.evaluate(run, [script, study]), await runStudy(study));
});
