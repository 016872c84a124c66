import {
  AllocationError,
  byRiskRule,
  checkAssets,
  defineStrategy,
  proportionalTo,
  riskBudgetWeights,
  z,
} from '../src/plugin/api.js';

const ROUNDING = 1e-9;

export default defineStrategy({
  name: 'risk-parity',
  summary: 'Gives each asset the same share of the variance, or the share of its budget.',
  params: z.strictObject({
    budgets: z
      .record(z.string(), z.number().min(0, 'must be a share of the risk, such as 0.25'))
      .optional()
      .describe("Each asset's share of the variance, as a fraction. Assets left out share the rest equally."),
  }),
  validate(setting, { budgets = {} }) {
    const rest = restOf(budgets);
    const allNamed = Object.keys(budgets).length === setting.assets.length;
    const wrongSum = rest < -ROUNDING || (allNamed && rest > ROUNDING);
    const cure = 'Give fractions that sum to 1, or to less where other assets are to share the rest.';
    return (
      checkAssets(setting, 'budgets', budgets) ??
      (wrongSum ? `budgets sum to ${Number((1 - rest).toPrecision(10))}. ${cure}` : undefined)
    );
  },
  allocate: (context, { budgets = {} }) =>
    byRiskRule(context, (risks) => {
      const named = new Map(Object.entries(budgets));
      const share = Math.max(0, restOf(budgets)) / risks.assets.filter((asset) => !named.has(asset)).length;
      const shares = risks.assets.map((asset) => named.get(asset) ?? share);
      if (shares.some((budget) => budget > 0)) return riskBudgetWeights(risks.covariance, proportionalTo(shares));
      throw new AllocationError('NO_RISK_PARITY', 'No eligible asset has a risk budget above 0.');
    }),
});

const restOf = (budgets: Record<string, number>): number =>
  Object.values(budgets).reduce((rest, share) => rest - share, 1);
