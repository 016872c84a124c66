import { expect, it } from 'vitest';
import { runStudy } from '../../src/index.js';
import { randomData } from '../helpers.js';
import { allocate, cvarOf, dowWindow, expectLeast, farthest, meanOf, varianceOf } from './support.js';

const window = dowWindow();
const run = (...strategies) => runStudy({ data: randomData(1, 34, 3), window: 30, strategies });

it.each([
  ['min-variance', {}, {}],
  ['mad', {}, { measure: 'mad' }],
  ['cdar', {}, { measure: 'cdar' }],
  ['wang', { beta: 0.7 }, { measure: 'wang' }],
  ['mean-variance', { riskAversion: 9 }, { objective: 'max-utility' }],
  ['max-sharpe', {}, { measure: 'stdev', objective: 'max-ratio' }],
])('is %s %j with %j', async (name, params, more) => {
  const weights = (use, given) => allocate(use, window, given, { maxWeight: 0.3 }, { riskFree: 0.001 });
  expect(farthest(await weights('mean-risk', { ...params, ...more }), await weights(name, params))).toBeLessThan(1e-7);
});

it.each([
  [
    { measure: 'cvar', confidence: 0.9, objective: 'max-utility', riskAversion: 0.2 },
    (x) => 0.2 * cvarOf(window, x, 0.9) - meanOf(window, x),
  ],
  [{ measure: 'cvar', objective: 'max-ratio' }, (x) => (0.001 - meanOf(window, x)) / cvarOf(window, x, 0.95)],
  [{ objective: 'max-ratio' }, (x) => (0.001 - meanOf(window, x)) / varianceOf(window, x)],
])('%j is optimal by its definition', async (params, objective) => {
  expectLeast(objective, await allocate('mean-risk', window, params, {}, { riskFree: 0.001 }));
});

it('has no ratio without a reward, or where a reward comes with no risk', async () => {
  const ratioOf = (params, riskFree) =>
    allocate('mean-risk', window, { ...params, objective: 'max-ratio' }, {}, { riskFree });
  await expect(ratioOf({}, 0.5)).rejects.toMatchObject({ code: 'NO_REWARD' });
  await expect(ratioOf({ measure: 'cvar', confidence: 0 }, 0)).rejects.toMatchObject({ code: 'NO_RISK' });
});

it('sweeps measures and their parameters, and records the defaults of each', async () => {
  const { strategies } = await run(
    { use: 'mean-risk', name: 'a', grid: { measure: ['wang', 'mad'] } },
    { use: 'mean-risk', name: 'b', grid: { measure: ['cvar', 'cdar'], confidence: [0.8] } },
    { use: 'mean-risk', name: 'c', grid: { params: [{ measure: 'cvar', confidence: 0.9 }, { measure: 'mad' }] } },
  );
  expect(strategies.map(({ params }) => params)).toEqual(
    [
      { measure: 'wang', beta: 0.85 },
      { measure: 'mad' },
      { measure: 'cvar', confidence: 0.8 },
      { measure: 'cdar', confidence: 0.8 },
      { measure: 'cvar', confidence: 0.9 },
      { measure: 'mad' },
    ].map((params) => ({ ...params, objective: 'min-risk', riskAversion: 5 })),
  );
  expect(strategies.flatMap(({ rebalances }) => rebalances).every(({ status }) => status === 'ok')).toBe(true);
});

it.each([
  [{ params: { confidence: 0.9 } }, /params.confidence is 0.9, but must be left out, since variance has no confidence/],
  [{ params: { beta: 0.9 }, grid: { measure: ['wang', 'cvar'] } }, /cvar has no beta. A grid can give each/],
  [{ params: { measure: 'cvar', confidence: 95 } }, /params.confidence is 95, but must be below 1/],
  [{ params: { measure: 'var' } }, /measure is "var", but must be one of .*cvar/],
  [{ params: { measure: 'cvar', confidense: 0.9 } }, /Did you mean "confidence"/],
])('refuses %j', (spec, message) => expect(run({ use: 'mean-risk', ...spec })).rejects.toThrow(message));

it('takes a parameter that is undefined as left out', async () => {
  const { strategies } = await run({
    use: 'mean-risk',
    params: { measure: 'wang', beta: undefined, gamma: undefined },
  });
  expect(strategies[0].params).toMatchObject({ beta: 0.85 });
  expect(strategies[0].rebalances[0].status).toBe('ok');
});

it('lists the measures when a risk limit names an unknown one', async () => {
  const constraints = { riskLimits: [{ measure: 'cvr', max: 0.1 }] };
  const study = { data: randomData(1, 34, 3), window: 30, constraints, strategies: ['mean-risk'] };
  await expect(runStudy(study)).rejects.toThrow(
    /measure is "cvr", but must be one of .*cdar, cvar, .*or the path of your own/,
  );
});
