# CARISMA's report CTR/51/06, Mean-risk models using two risk measures: five portfolios between mean-CVaR and
# mean-variance, built on monthly returns with CVaR at 0.99, and tested on the 18 months that follow.
# To print its frontier, after "tailwalk init --example carisma":
#   tailwalk frontier study.yaml --kind surface --confidence 0.99 --date 1999-06-30 --horizon 18
title: Mean, variance and CVaR
data: { file: ../../data/dow30.csv, frequency: monthly, to: 2000-12-31 }
window: 100
strategies:
  - use: equal-weight
  - { use: mean-variance-cvar, params: { confidence: 0.99 }, grid: { position: [0, 0.25, 0.5, 0.75, 1] } }
  # The report's two other ways to find an efficient portfolio, from its section 4.3.
  - { use: weighted-sum, params: { confidence: 0.99, mean: 1, variance: 5, cvar: 0.2 } }
  - { use: reference-point, params: { confidence: 0.99, mean: 0.018, variance: 0.001, cvar: 0.06 } }
frontiers:
  - { kind: surface, confidence: 0.99, date: 1999-06-30, horizon: 18 }
