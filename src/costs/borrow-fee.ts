import { fractionSchema, inPercent, percentAsFraction } from '../common/index.js';
import type { Vector } from '../math/index.js';
import { defineCost } from './cost.js';

export default defineCost({
  name: 'borrow-fee',
  summary: 'A fee for holding short positions.',
  params: {
    borrowFee: fractionSchema('0.01 for 1% a year').describe(
      'A yearly fee on the value of short positions, as a fraction. Default: 0.',
    ),
  },
  charges: ({ borrowFee }) => (borrowFee ? { holding: (holdings) => borrowFee * valueOfShorts(holdings) } : {}),
  inWords: ({ borrowFee }) => !!borrowFee && `${inPercent(borrowFee)} a year on short positions`,
  warning: ({ borrowFee }) => percentAsFraction('costs.borrowFee', 0.25, borrowFee),
});

function valueOfShorts(holdings: Vector): number {
  let total = 0;
  for (let j = 0; j < holdings.length; j++) if (holdings[j] < 0) total -= holdings[j];
  return total;
}
