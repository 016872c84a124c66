# yaml-language-server: $schema=../../study.schema.json
# Black-Litterman views, used by mean-variance and by CVaR. The views are made up, as an illustration.
title: Views into CVaR
data: { file: ../../data/dow30.csv, frequency: weekly, from: 1994-01-01 }
window: 104
rebalance: { every: month }
riskFree: 0.05
costs: { bps: 10 }
constraints: { maxWeight: 0.15 }
estimator:
  covariance: ledoit-wolf
  mean: { equilibrium: equal }
  views:
    - { weights: { GE: 1 }, return: 0.2, from: 1996-01-01, to: 1998-12-31 }
    - { weights: { KO: 1, MO: -1 }, return: 0.1, confidence: 0.75, from: 1997-06-30 }
strategies:
  - { use: mean-variance, params: { riskAversion: 1.25 } }
  - { use: cvar, name: CVaR, grid: { estimator.scenarios: [recentred, pooled] } }
  - { use: cvar, name: CVaR without views, estimator: { mean: sample, views: [] } }
