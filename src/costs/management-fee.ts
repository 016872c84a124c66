import { fractionSchema, inPercent, percentAsFraction } from '../common/index.js';
import { defineCost } from './cost.js';

export default defineCost({
  name: 'management-fee',
  summary: 'A yearly fee on the whole account.',
  params: {
    managementFee: fractionSchema('0.01 for 1% a year').describe('A yearly fee on wealth, as a fraction. Default: 0.'),
  },
  charges: ({ managementFee = 0 }) => ({ holding: (_, wealth) => managementFee * wealth }),
  inWords: ({ managementFee }) => !!managementFee && `a management fee of ${inPercent(managementFee)} a year`,
  warning: ({ managementFee }) => percentAsFraction('costs.managementFee', 0.06, managementFee),
});
