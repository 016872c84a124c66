// The walks share windows, limits and buffers. None of that may reach a plugin, or change a number.
import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { byName, randomData } from '../helpers.js';

const whole = randomData(1, 90, 4);
const late = { ...whole, returns: whole.returns.map(([first, ...rest], t) => [t < 30 ? null : first, ...rest]) };

test.each([
  ['all assets', whole],
  ['a late listing', late],
])("a plugin's arrays are its own, with %s", async (_, data) => {
  const shared = new Set();
  const scribbler = {
    name: 'scribbler',
    allocate({ window, weights, limits: { lower, upper, turnover } }) {
      const { returns, mean, covariance } = window;
      const arrays = { returns, mean, covariance, weights, lower, upper, ...(turnover && { from: turnover.from }) };
      for (const [name, array] of Object.entries(arrays)) {
        if (array.buffer.byteLength > array.byteLength) shared.add(name);
        array.fill(NaN);
      }
      return window.assets.map(() => 1 / window.assets.length);
    },
  };
  const study = { data, window: 12, constraints: { minReturn: 'equal-weight', turnoverPenalty: 0.001 } };
  const alone = await runStudy({ ...study, strategies: ['cvar'] });
  const beside = await runStudy({ ...study, strategies: [{ use: scribbler }, 'cvar', 'equal-weight'] });
  expect([...shared]).toEqual([]);
  expect(byName(beside, 'cvar').rebalances).toEqual(byName(alone, 'cvar').rebalances);
  expect(byName(beside, 'scribbler').wealth).toEqual(byName(beside, 'equal-weight').wealth);
});

test('what fixed weights are expected to earn does not depend on the dates before', async () => {
  const expectedBy = async (every) => {
    const study = { data: late, window: 13, rebalance: { every }, cash: { reserve: 0.2 }, riskFree: 0.03 };
    const { strategies } = await runStudy({ ...study, strategies: ['equal-weight'] });
    return strategies[0].rebalances.map(({ expected }) => expected);
  };
  // Windows that are 15 periods apart share no row.
  expect(await expectedBy(15)).toEqual((await expectedBy(1)).filter((_, step) => step % 15 === 0));
});
