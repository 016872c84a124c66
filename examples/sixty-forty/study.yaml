# Does a 60/40 portfolio beat risk parity, or equal weight (1/n), after costs?
# The bond index seems to leave out coupons, so bonds look worse here than they were.
title: 60/40 against risk parity

data:
  file: ../../data/swiss-assets.csv # daily indices of Swiss Bonds, Stocks and Property funds

window: 252 # each decision sees a year of daily returns
rebalance: { every: quarter }
costs: { bps: 10 } # 0.1% of the amount traded
initialWealth: 100000

strategies:
  - use: fixed-weights
    name: 60/40
    params: { weights: { Stocks: 0.6, Bonds: 0.4 } }
  - use: risk-parity # each of the three assets adds the same risk
  - use: equal-weight # a third in each: the benchmark
