# yaml-language-server: $schema=../../study.schema.json
# Holds long and short positions of equal size, and keeps the wealth in cash as collateral.
title: A market-neutral book
data: { file: ../../data/dow30.csv, frequency: weekly }
window: 52
rebalance: { every: month }
riskFree: 0.05
costs: { bps: 10, borrowFee: 0.005 }
constraints:
  budget: 0
  minWeight: -0.1
  maxWeight: 0.1
  maxLeverage: 1 # 50% long and 50% short
  groups:
    technology: { assets: [HWP, IBM, INTC, MSFT], min: -0.05, max: 0.05 }
strategies:
  - { use: mean-variance, name: Mean-variance, params: { riskAversion: 10 }, costs: { amortize: 4 } }
  - use: max-return
    name: Under a drawdown limit
    constraints: { riskLimits: [{ measure: max-drawdown, max: 0.02 }], ridgePenalty: 0.01 }
  - use: mean-variance
    name: No net oil
    params: { riskAversion: 10 }
    constraints:
      # Made-up sensitivities to the price of oil. The other stocks count as 0.
      exposures: [{ name: oil, values: { XOM: 0.5, CAT: 0.2, DD: -0.1, GM: -0.2 }, min: 0, max: 0 }]
