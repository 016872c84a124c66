import { expect, it } from 'vitest';
import { windowOf } from '../../src/index.js';
import { allocate, average, dowWindow, expectLeast, near, returnsOf } from './support.js';

it('stakes p − q on an even bet (Kelly, 1956)', async () => {
  const window = windowOf({ returns: [[1], [1], [1], [-1], [-1]] });
  expect(await allocate('kelly', window, undefined, { budget: { max: 1 } })).toEqual(near([0.2], 8));
});

it.each([0, -0.5])('has the most growth with weights from %d', async (minWeight) => {
  const window = dowWindow();
  const loss = (x) => -average(returnsOf(window, x).map(Math.log1p));
  expectLeast(loss, await allocate('kelly', window, undefined, { minWeight, maxWeight: 10 }), minWeight);
});

it('has no answer where every portfolio is wiped out in some period', async () => {
  const window = windowOf({
    returns: [
      [0.5, 0.4],
      [-0.6, -0.7],
      [0.3, 0.6],
    ],
  });
  await expect(allocate('kelly', window, undefined, { budget: 2, maxWeight: 2 })).rejects.toMatchObject({
    code: 'NO_GROWTH',
  });
});
