import { fractionSchema, percentAsFraction } from '../common/index.js';
import { defineCost } from './cost.js';

export default defineCost({
  name: 'borrow-fee',
  summary: 'A fee for holding short positions.',
  params: { borrowFee: fractionSchema('0.01 for 1% a year').describe('A yearly fee on the value of short positions.') },
  charges: ({ borrowFee }) =>
    borrowFee
      ? { holding: (holdings) => borrowFee * holdings.reduce((short, held) => short - Math.min(0, held), 0) }
      : {},
  warning: ({ borrowFee }) => percentAsFraction('costs.borrowFee', 0.25, borrowFee),
});
