import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError, runStudy } from '../../src/index.js';
import { DOW30, folderWith, randomData } from '../helpers.js';

const base = { data: randomData(1, 30, 3), window: 10, strategies: ['cvar'] };
const one = (strategy) => ({ strategies: [strategy] });

async function refusalOf(study) {
  const error = await runStudy(study).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test.each([
  [{ windw: 5 }, 'windw is not a known key. Did you mean "window"?'],
  [{ costs: { bsp: 5 } }, 'costs.bsp is not a known key'],
  [{ maxWeight: 0.5 }, 'It belongs under constraints'],
  [{ costs: { 'bps:10': null } }, 'Write it as bps: 10'],
  [{ constraints: { maxWeight: 0, 6: null } }, 'with a decimal point'],
  [one({ use: 'cvar', confidence: 0.9 }), 'params: { confidence: ... }'],
  [{ riskFree: '3%' }, 'riskFree is "3%": Write the yearly rate as a plain fraction'],
  [{ window: '10' }, 'window is "10", but must be a'],
  [{ window: 1 }, 'window is 1, but must be at least 2'],
  [{ window: 30 }, 'window is 30, but the data have only 30 weekly returns'],
  [{ window: { length: 5, frequncy: 'weekly' } }, 'Did you mean "frequency"?'],
  [{ rebalance: 'often' }, 'must be a number of periods, or one of day'],
  [{ rebalance: { every: 'fortnightly' } }, 'week, month, quarter, year, never'],
  [{ rebalance: { band: 5 } }, 'such as 0.05'],
  [{ start: '2001-01-12' }, 'too early. The windows and the data allow a first decision from 2001-03-09'],
  [{ start: '2030-01-01' }, 'too late'],
  [{ strategies: [] }, 'must not be empty'],
  [{ strategies: undefined }, 'strategies is missing'],
  [{ constraints: { maxWeight: 0.2 } }, 'maxWeight 0.2'],
  [{ costs: { bpsByAsset: { A9: 1 } } }, 'costs.bpsByAsset.A9 is not an asset'],
  [{ estimator: { halfLife: 5 } }, 'estimator.halfLife has no effect'],
  [{ cash: { maxLeverage: 2 } }, 'no volatilityTarget'],
  [{ cashAsset: 'A0' }, 'an asset of that name'],
  [{ cashAsset: 'Cash', cash: { reserve: 0.1 } }, 'cashAsset leaves that to the strategy'],
  [{ flows: [{ date: '1990-01-01', amount: 5 }] }, 'flows[0] is never paid'],
  [{ benchmark: 'cvr' }, 'Did you mean "cvar"?'],
  [{ frontiers: [{ date: '2001-01-12' }] }, 'frontiers[0].date is 2001-01-12'],
  [{ universes: { count: 3 } }, 'or every universe is the same'],
  [{ universes: { count: 3, assets: 3 } }, 'every draw is the same universe'],
  [{ universes: { count: 3, assets: 4 } }, 'needs 4 assets, but only 3'],
  [{ universes: { count: 3, assets: 2 }, constraints: { maxWeight: 0.4 } }, 'universes.assets: maxWeight 0.4'],
  [one('lookbak'), 'Did you mean "lookback"?'],
  [one({ use: './missing.ts' }), 'There is no file'],
  [one({ use: 'cvar', params: { confidence: 95 } }), 'strategies[0].params.confidence is 95, but must be a fraction'],
  [one({ use: 'cvar', params: { confidnce: 0.9 } }), 'Did you mean "confidence"?'],
  [one({ use: 'equal-weight', params: { beta: 1 } }), 'params.beta is not a known key'],
  [one({ use: 'cvar', grid: { confidence: [0.9, 95] } }), 'strategies[0].grid.confidence[1] is 95'],
  [one({ use: 'cvar', grid: { confidence: 0.9 } }), 'must be a list of values'],
  [one({ use: 'cvar', grid: { confidence: [0.9, 0.9] } }), 'repeats 0.9'],
  [one({ use: 'cvar', grid: { confidnce: [0.9] } }), 'Did you mean "confidence"?'],
  [one({ use: 'cvar', grid: { 'costs.bps': [1, -1] } }), 'grid.costs.bps[1] is -1'],
  [one({ use: 'cvar', grid: { window: [5, 99] } }), 'grid.window[1] is 99'],
  [
    one({ use: 'cvar', grid: { window: [...Array(200).keys()], 'costs.bps': [...Array(200).keys()] } }),
    '40000 strategies, and the limit is 10000',
  ],
  [one({ use: 'cvar-robust', window: 3, params: { sampling: 'chi' } }), 'strategies[0] (cvar-robust)'],
  [one('tuned'), 'has no strategy to follow'],
  [{ strategies: ['cvar', 'cvar'] }, 'Give it a name of its own'],
  [{ strategies: ['cvar', { use: 'tuned', params: { among: ['cvr'] } }] }, 'Did you mean "cvar"?'],
  [{ strategies: ['cvar', { use: 'tuned', constraints: { maxWeight: 0.5 } }] }, 'has no effect on "tuned"'],
  [{ strategies: ['cvar', { use: 'blend', params: { shares: { cvar: 0.5 } } }] }, 'must sum to 1'],
])('%j is refused: %s', async (change, words) => {
  expect(await refusalOf({ ...base, ...change })).toContain(words);
});

describe('a study file', () => {
  const head = `data: { file: ${JSON.stringify(DOW30)}, frequency: monthly }\nwindow: 100\n`;
  const aliases = [...'abcdefgh']
    .map((name, i, all) => `${name}: &${name} [${Array(9).fill(i ? `*${all[i - 1]}` : 1)}]`)
    .join('\n');

  test.each([
    [
      `${head}strategies:\n  - use: cvar\n    params:\n      confidence: 95\n`,
      'study.yaml, line 6: strategies[0].params.confidence is 95',
    ],
    [`${head}window: 50\n`, 'study.yaml, line 3, column 1'],
    [`${head}strategies:\n\t- cvar\n`, 'Indent with spaces'],
    ['data: { file: "C:\\Users\\me.csv" }', 'single quotes'],
    ['', 'the study is empty'],
    [`a: ${'['.repeat(5000)}`, 'limit of 32 levels'],
    ['a: &a [*a]', 'limit of 32 levels'],
    [aliases, 'too many aliases: the limit is 100'],
    ['data: a.csv\nwindow:\u00a010\nstrategies: [cvar]', 'line 2, column 8: this is a no-break space'],
    ['{\n  // the data\n  "data": "a.csv",\n  "window": 4\n}', 'line 2, column 3: JSON has no comments'],
    ['```yaml\ndata: a.csv\nwindow: 4\n```', 'line 1, column 1: this is a Markdown fence'],
    [`# ${'x'.repeat(2 ** 20)}`, 'limit'],
  ])('is refused with its place (%#)', async (text, words) => {
    expect(await refusalOf(join(folderWith({ 'study.yaml': text }), 'study.yaml'))).toContain(words);
  });

  test('may be UTF-16 with Windows line ends and paths, or JSON with a byte-order mark and tabs', async () => {
    const prices = 'date,A\n2001-01-01,1\n2001-01-02,2\n2001-01-03,3\n2001-01-04,2\n';
    const folder = folderWith({
      'data/prices.csv': prices,
      'study.yaml': Buffer.from(
        '\ufeffdata:\r\n  file: data\\prices.csv\r\nwindow: 2\r\nstrategies: [equal-weight]\r\n',
        'utf16le',
      ),
      'study.json': `\ufeff${JSON.stringify({ data: { file: 'data/prices.csv' }, window: 2, strategies: ['equal-weight'] }, null, '\t')}`,
    });
    for (const file of ['study.yaml', 'study.json']) {
      expect((await runStudy(join(folder, file))).strategies[0].wealth).toEqual([100, expect.closeTo(200 / 3, 10)]);
    }
  });
});
