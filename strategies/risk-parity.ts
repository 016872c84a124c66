import {
  AllocationError,
  byRiskRule,
  checkAssets,
  defineStrategy,
  linear,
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
  risk(window, { budgets = {}, ...measure }, weights) {
    const risk = riskTerm(window, measure);
    const held = window.assets.filter((_, j) => weights[j] > 0);
    if (held.length === 0 || risk.parts.every(({ piece }) => piece.kind !== 'polyhedral')) return risk;
    // The risk has many slopes at a kink. Where the weights are those of risk parity, the one that gives the budgets is among them.
    const shares = sharesAmong(held, window.assets, budgets);
    const [parity, own] = [riskParityWeights(risk, shares), proportionalTo(weights)];
    if (parity.some((weight, j) => Math.abs(weight - own[j]) > 1e-6)) return risk;
    return linear(
      shares.map((share, j) => share && share / weights[j]),
      risk.name,
    );
  },
  allocate(context, { budgets = {}, ...measure }) {
    // The shares of σ are those of the variance, which has a quicker method of its own.
    if (measure.measure === 'variance' || measure.measure === 'stdev')
      return byRiskRule(context, (risks) => riskBudgetWeights(risks.covariance, sharesOf(risks.assets, budgets)));
    const { window, limits } = context;
    const buyable = window.assets.filter((_, j) => limits.upper[j] > 0);
    const shares = sharesAmong(buyable, window.assets, budgets);
    return nearestAllowed(context, riskParityWeights(riskTerm(window, measure), shares));
  },
});

/** One for each of `all`: 0 for those that are not among `some`. */
function sharesAmong(some: readonly string[], all: readonly string[], budgets: Record<string, number>): number[] {
  const shares = sharesOf(some, budgets);
  return all.map((asset) => shares[some.indexOf(asset)] ?? 0);
}

function sharesOf(assets: readonly string[], budgets: Record<string, number>): Float64Array {
  const named = new Map(Object.entries(budgets));
  const share = Math.max(0, restOf(budgets)) / assets.filter((asset) => !named.has(asset)).length;
  const shares = assets.map((asset) => named.get(asset) ?? share);
  if (shares.some((budget) => budget > 0)) return proportionalTo(shares);
  throw new AllocationError('NO_RISK_PARITY', 'No eligible asset has a risk budget above 0.');
}

const restOf = (budgets: Record<string, number>): number =>
  Object.values(budgets).reduce((rest, share) => rest - share, 1);
