# yaml-language-server: $schema=../../study.schema.json
# How much money can a strategy manage before market impact removes its advantage?
# The prices are real, but the volumes are MADE UP, as an illustration.
title: Capacity, on made-up volumes
data: { file: ../../data/dow30.csv, frequency: weekly }
window: 104
riskFree: 0.05
series:
  volume: { file: made-up-volumes.csv } # dollars traded in a day
costs: { bps: 2, impact: { volume: volume } }
initialWealth: 100000
capacity: [100000, 1000000, 10000000, 100000000, 1000000000]
strategies:
  - { use: equal-weight }
  - { use: equal-weight, name: Last week's losers, select: [{ by: return, periods: 1, bottom: 10 }] }
  - { use: equal-weight, name: Last month's losers, select: [{ by: return, periods: 4, bottom: 10 }] }
  # The same optimiser twice. The second trades less as the account grows.
  - { use: mean-variance, name: Mean-variance, constraints: { maxWeight: 0.06 } }
  - { use: mean-variance, name: Weighing its costs, constraints: { maxWeight: 0.06 }, costs: { amortize: 4 } }
