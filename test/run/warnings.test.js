// The run says when a result is not what was asked for.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { folderWith, randomData } from '../helpers.js';

const base = { data: randomData(1, 40, 5), window: 10, strategies: ['cvar'] };
const warningsOf = async (change, options) => (await runStudy({ ...base, ...change }, options)).warnings;
const only = (code, words) => [expect.objectContaining({ code, message: expect.stringMatching(words) })];

test.each([
  ['fixed-weights', /on 30 dates.*A0 is 0.6, above its maximum of 0.3.*maxWeight/],
  ['buy-and-hold', /on 2001-03-09.*A0 is 0.6/],
])('stated weights of %s that a cap changes', async (use, words) => {
  const strategies = [{ use, params: { weights: { A0: 0.6, A1: 0.4 } } }];
  const db = join(folderWith(), 'runs.db');
  const capped = { strategies, constraints: { maxWeight: 0.3 } };
  expect(await warningsOf(capped, { db })).toEqual(only('WEIGHTS_CHANGED', words));
  // The second run reuses the stored work.
  expect(await warningsOf(capped, { db })).toEqual(only('WEIGHTS_CHANGED', words));
  expect(await warningsOf({ strategies, constraints: { maxWeight: 0.6 } })).toEqual([]);
});

test("a plugin's own warning is given once, with the number of dates", async () => {
  const use = { name: 'mine', allocate: ({ warn, date }) => (warn('THIN', `Few trades on ${date}.`), [1, 0, 0, 0, 0]) };
  expect(await warningsOf({ strategies: [use] })).toEqual(only('THIN', /^mine, on 30 dates.*Few trades on 2001-03-09/));
});

test.each(['min-variance', 'mad', 'semivariance', 'cdar'])('an optimum of %s that is not unique', async (use) => {
  const study = { data: randomData(1, 30, 12), constraints: { minWeight: -1 }, strategies: [use] };
  expect(await warningsOf({ ...study, window: 5 })).toEqual(only('NOT_UNIQUE', 'not unique'));
  expect(await warningsOf({ ...study, data: randomData(1, 90, 3), window: 80 })).toEqual([]);
});

describe('a value in the wrong unit', () => {
  test.each([
    [{ riskFree: 0.5 }, /riskFree is 0.5.*50% a year.*write 0.005/],
    [{ costs: { managementFee: 0.5 } }, /managementFee is 0.5.*write 0.005/],
    [{ costs: { borrowFee: 0.5 } }, /borrowFee/],
    [{ constraints: { maxTurnover: 20 } }, /maxTurnover is 20.*write 0.2/],
    [{ strategies: [{ use: 'cvar', params: { confidence: 0.05 } }] }, /confidence 0.05.*write 0.95/],
    [{ strategies: [{ use: 'cvar', grid: { confidence: [0.01, 0.1] } }], window: 25 }, /confidence 0.01/],
    [{ constraints: { riskLimits: [{ measure: 'cvar', confidence: 0.01, max: 1 }] } }, /confidence 0.01/],
    [{ initialWealth: 50_000, flows: [{ every: 'quarter', amount: -0.04 }] }, /flows\[0\].*write -2000/],
    [{ initialWealth: 50_000, flows: [{ every: 'quarter', amount: -4 }] }, /flows\[0\].*write -2000/],
    [{ initialWealth: 50_000, flows: [{ every: 'quarter', amount: -0.04 }] }, /write share: -0.04 in its place/],
    [{ flows: [{ every: 'month', share: -0.04 }] }, /4% of the wealth every month.*write -0.00333/],
    [{ flows: [{ every: 'quarter', share: 4 }] }, /400% of the wealth.*write 0.04/],
  ])('%j is pointed out', async (change, words) => {
    expect(await warningsOf(change)).toEqual(expect.arrayContaining(only('UNIT_SLIP', words)));
  });

  test.each([
    { riskFree: 0.08, costs: { managementFee: 0.02, borrowFee: 0.05 } },
    { initialWealth: 1, flows: [{ every: 'quarter', amount: -0.01 }] },
    { flows: [{ every: 'quarter', share: -0.01 }] },
    { strategies: [{ use: 'cvar', grid: { confidence: [0.1, 0.9] } }] },
  ])('%j is not', async (change) => expect(await warningsOf(change)).toEqual([]));

  test('a yearly minReturn fails throughout, with a hint', async () => {
    const warnings = await warningsOf({ constraints: { minReturn: 0.08 } });
    expect(warnings).toEqual(expect.arrayContaining(only('FALLBACK', /never made a decision.*per period/)));
  });
});

test('cells of a sweep that are identical', async () => {
  const strategies = [{ use: 'min-variance', grid: { 'constraints.maxWeight': [0.25, 0.99, 1] } }];
  expect(await warningsOf({ strategies, window: 25 })).toEqual(
    only('IDENTICAL_CELLS', /identical: [^,]*=0.99, [^,]*=1\./),
  );
});
