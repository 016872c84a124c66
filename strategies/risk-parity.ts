import {
  AllocationError,
  byRiskRule,
  checkAssets,
  defineStrategy,
  nearestAllowed,
  parameters,
  proportionalTo,
  riskBudgetWeights,
  riskParityWeights,
  riskTerm,
  z,
} from '../src/plugin/api.js';

const ROUNDING = 1e-9;

export default defineStrategy({
  name: 'risk-parity',
  summary: "Makes each asset contribute the same share of the portfolio's risk, or a share that you set.",
  params: parameters.risk.safeExtend({
    budgets: z
      .record(z.string(), z.number().min(0, 'must be a share of the risk, such as 0.25'))
      .optional()
      .describe(
        "Each asset's share of the risk, as a fraction. Assets that are not named share the rest equally. Default: equal shares.",
      ),
  }),
  validate(setting, { budgets = {}, ...measure }) {
    if ('threshold' in measure && measure.threshold !== 0)
      return `threshold is ${String(measure.threshold)}, but must be 0: with any other, the risk is not in proportion to the size of the portfolio, and has no shares.`;
    const rest = restOf(budgets);
    const allNamed = Object.keys(budgets).length === setting.assets.length;
    const wrongSum = rest < -ROUNDING || (allNamed && rest > ROUNDING);
    const cure = 'Give fractions that sum to 1, or to less where other assets are to share the rest.';
    return (
      checkAssets(setting, 'budgets', budgets) ??
      (wrongSum ? `budgets sum to ${Number((1 - rest).toPrecision(10))}. ${cure}` : undefined)
    );
  },
  risk: (window, { budgets, ...measure }) => riskTerm(window, measure),
  allocate(context, { budgets = {}, ...measure }) {
    // The shares of σ are those of the variance, which has a quicker method of its own.
    if (measure.measure === 'variance' || measure.measure === 'stdev')
      return byRiskRule(context, (risks) => riskBudgetWeights(risks.covariance, sharesOf(risks.assets, budgets)));
    const { window, limits } = context;
    const buyable = window.assets.filter((_, j) => limits.upper[j] > 0);
    const shares = sharesOf(buyable, budgets);
    const ofAll = window.assets.map((asset) => shares[buyable.indexOf(asset)] ?? 0);
    return nearestAllowed(context, riskParityWeights(riskTerm(window, measure), ofAll));
  },
});

function sharesOf(assets: readonly string[], budgets: Record<string, number>): Float64Array {
  const named = new Map(Object.entries(budgets));
  const share = Math.max(0, restOf(budgets)) / assets.filter((asset) => !named.has(asset)).length;
  const shares = assets.map((asset) => named.get(asset) ?? share);
  if (shares.some((budget) => budget > 0)) return proportionalTo(shares);
  throw new AllocationError('NO_RISK_PARITY', 'No eligible asset has a risk budget above 0.');
}

const restOf = (budgets: Record<string, number>): number =>
  Object.values(budgets).reduce((rest, share) => rest - share, 1);
