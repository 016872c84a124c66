import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { cli, cliJson, DOW30, folderWith, launch, ROOT, startCli } from '../helpers.js';

const example = (file) => join(ROOT, 'examples/papers', file);

let cwd;
beforeEach(() => {
  cwd = folderWith();
});

function outputOf({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  return stdout;
}

describe('tailwalk frontier', () => {
  it('prints a table and writes a chart under reports/', async () => {
    const printed = outputOf(
      await cli(cwd, 'frontier', '--confidence', '0.9', '--date', '1998-12-31', '--points', '3', '--set', 'window=60'),
    );
    expect(printed).toMatch(/against CVaR 0.9 on 1998-12-31[^]*over 60 weeks[^]*1\/n[^]*Out of sample/);
    expect(readFileSync(join(cwd, 'reports/frontier-mean-risk-1998-12-31.html'), 'utf8')).toContain('Single assets');
  });

  it("gives the holdings of CARISMA's example that the docs quote", async () => {
    const flags = ['--kind', 'surface', '--confidence', '0.99', '--date', '1999-06-30', '--horizon', '18'];
    const { points, later } = await cliJson(cwd, 'frontier', example('carisma.yaml'), ...flags);
    expect(points.slice(0, 5).map(({ holdings }) => holdings)).toEqual([6, 9, 11, 12, 12]);
    expect(later).toEqual({ periods: 18, to: '2000-12-29' });
  });
});

it('tailwalk estimation-risk takes its truth from a data file', async () => {
  const flags = ['--draws', '3', '--risk-aversions', '0,50', '--out', 'risk.html'];
  const { assets, models } = await cliJson(cwd, 'estimation-risk', DOW30, ...flags);
  expect(assets).toHaveLength(30);
  expect(models.map(({ frontiers }) => frontiers.flat().length)).toEqual([6, 6, 6, 6]);
  expect(readFileSync(join(cwd, 'risk.html'), 'utf8')).toContain('True frontier');
});

it.each([
  ['frontier --confidence 95', /--confidence is 95/],
  ['frontier --measure wnag', /--measure .*wang/],
  ['frontier --gamma 0.3', /--gamma does not apply to --measure stdev/],
  ['frontier --date 1991-02-01', /--date is 1991-02-01/],
  ['estimation-risk --sampling chi --window 8', /8 returns of 8 assets/],
  ['estimation-risk --quantile 0.975', /quantile is 0.975/],
])('tailwalk %s is refused', async (command, message) => {
  const { status, stderr } = await cli(cwd, ...command.split(' '), '--out', 'refused.html');
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(existsSync(join(cwd, 'refused.html'))).toBe(false);
});

describe('the examples of the papers', () => {
  const PRINTED = {
    'birbil.js': 'normal at 0.95: VaR 0.090199, CVaR 0.115908',
    'cox-insurer.js': 'lines:  Property 30.0%, Motor 40.0%, Surety 20.0%, Health 10.0%',
    'zhu-coleman-li.js': 'β = 0.3, λ = 0     1.00 0.00',
  };
  const files = readdirSync(example(''));

  it.each(files.filter((file) => file.endsWith('.js')))('%s runs', async (file) => {
    expect(outputOf(await launch(process.execPath, [example(file)], { cwd }).done)).toContain(PRINTED[file]);
  });

  it.each(files.filter((file) => file.endsWith('.yaml')))('%s runs with no fallback', async (file) => {
    // Long solves are quicker in the built command, and on one thread beside the other tests.
    const { strategies } = JSON.parse(
      outputOf(await startCli(cwd, 'run', example(file), '--workers', '1', '--json').done),
    );
    const statuses = strategies.flatMap(({ rebalances }) => rebalances.map(({ status }) => status));
    expect(new Set(statuses)).toEqual(new Set(['ok']));
  });
});
