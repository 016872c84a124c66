import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/evaluate/index.js';
import { compareRuns, runStudy } from '../../src/index.js';
import { folderWith, randomData } from '../helpers.js';
import { reportOf } from '../report/runs.js';
import { simulated, tradedRun, withStrategies } from './fixtures.js';

/** s3 has by far the best returns. */
const whole = tradedRun(...simulated(120, [0.1, 0.15, 0.2, 0.9]).map((returns) => [returns, { bps: 5 }]));

function fallingBack(run, place, from = 0) {
  const rebalances = [...run.strategies[place].rebalances].map((rebalance, k) =>
    k < from ? rebalance : { ...rebalance, status: 'fallback', reason: 'It threw.' },
  );
  return withStrategies(run, { [place]: { rebalances } });
}

function outcomeOf(run) {
  const evaluation = evaluate(run, { resamples: 499 });
  const page = reportOf(run, evaluation);
  const namesIn = (title) =>
    [...(page.split(`<h3>${title}</h3>`)[1]?.split('</table>')[0] ?? '').matchAll(/data-strategy="(.*?)"/g)].map(
      ([, name]) => name,
    );
  const { charts } = JSON.parse(page.match(/id="page-data">(.*?)<\/script>/s)[1]);
  return { ...evaluation, evaluation, namesIn, charts };
}

describe('a strategy that never made a decision', () => {
  const outcome = outcomeOf(fallingBack(whole, 3));

  test('keeps its figures, and leaves every test as if it were not in the study', () => {
    const without = outcomeOf({ ...whole, strategies: whole.strategies.slice(0, 3) }).evaluation;
    expect(outcome.evaluation).toMatchObject({
      ...without,
      strategies: [
        ...without.strategies,
        { metrics: evaluate(whole).strategies[3].metrics, neverDecided: true, deflatedSharpe: null },
      ],
      comparisons: [...without.comparisons, { outcome: 'untested', pValue: null, adjustedPValue: null }],
      verdict: {
        outcome: without.verdict.outcome,
        details: [expect.stringMatching(/^s3 never made a decision of its own: /), ...without.verdict.details],
      },
    });
  });

  test('has no rank and no figures in the report', () => {
    expect(outcome.namesIn('Strategies ranked by Sharpe ratio').sort()).toEqual(['s0', 's1', 's2']);
    expect(outcome.namesIn('Not ranked')).toEqual(['s3']);
    expect(JSON.stringify(outcome.charts)).not.toContain('s3');
  });

  test('differs from one that decided once', () => {
    const { trials, comparisons } = outcomeOf(fallingBack(whole, 3, 1));
    expect([trials, comparisons[2].outcome]).toEqual([3, 'better']);
  });

  test('is no benchmark to test against', () => {
    const { verdict, comparisons, confidenceSet, namesIn } = outcomeOf(fallingBack(whole, 0));
    expect(verdict.headline).toMatch(/^The benchmark s0 never made a decision of its own/);
    expect(comparisons.map(({ outcome }) => outcome)).toEqual(['untested', 'untested', 'untested']);
    expect(confidenceSet.included).toEqual(['s3']);
    expect(namesIn('Not ranked')).toEqual(['s0']);
  });

  test.each([
    [2, 's1 never made a decision of its own, so there is nothing to compare with s0.'],
    [1, 'The benchmark s0 never made a decision of its own, so nothing can be tested against it.'],
  ])('is the headline as the last of %i', (count, headline) => {
    const { verdict, namesIn } = outcomeOf(
      fallingBack({ ...whole, strategies: whole.strategies.slice(0, count) }, count - 1),
    );
    expect(verdict).toMatchObject({ outcome: 'untested', headline: expect.stringContaining(headline) });
    expect(namesIn('Strategies ranked by Sharpe ratio')).toHaveLength(count - 1);
  });

  test('is a blank in a sweep, never the best in hindsight, and wins on no universe', () => {
    const cell = (size) => ({ cell: { family: 'grid', values: { size } } });
    const tuning = { candidates: ['s2', 's3'], followed: [] };
    const strategies = [0, 1, 2, 3].map((i) => ({ name: `s${i}`, status: 'ok', fallbacks: 0, metrics: { sharpe: i } }));
    const universes = { description: '', baseline: 's0', outcomes: [{ assets: [], from: '', to: '', strategies }] };
    const run = withStrategies(fallingBack({ ...whole, universes }, 3), { 1: { tuning }, 2: cell(1), 3: cell(2) });
    const swept = outcomeOf(run);
    const map = swept.charts.find(({ columns }) => columns?.label === 'size');
    expect(map.cells).toEqual([[swept.strategies[2].metrics.sharpe, null]]);
    expect(swept.tuning[0].bestInHindsight).toBe('s2');
    expect(swept.verdict.details.slice(1).join()).not.toContain('s3');
    expect(swept.namesIn('How often each strategy beat s0').sort()).toEqual(['s0', 's1', 's2']);
  });

  test('stays apart in a blend of it alone, and in a comparison that cuts its run short', async () => {
    const db = join(folderWith(), 'runs.db');
    const strategies = [
      { use: 'min-variance', name: 'greedy', constraints: { minReturn: 0.5 } },
      { use: 'blend', params: { shares: { greedy: 1 } } },
      'inverse-volatility',
    ];
    const study = { data: randomData(1, 50, 3), window: 10, strategies };
    const apart = (result) => result.strategies.filter(({ neverDecided }) => neverDecided).map(({ name }) => name);
    expect(apart(await runStudy(study, { db, workers: 1 }))).toEqual(['greedy', 'blend']);
    await runStudy({ ...study, window: 15, strategies: ['inverse-volatility'] }, { db, workers: 1 });
    const compared = await compareRuns(db, [1, 2]);
    expect([apart(compared), compared.trials]).toEqual([['greedy (run 1)', 'blend (run 1)'], 2]);
  });
});
