# Cox, Lin, Tian and Zuluaga (2007), Portfolio risk management with CVaR-like constraints: their five models.
# To print its frontier, after "tailwalk init --example cox-skewness":
#   tailwalk frontier study.yaml --kind skewness
title: Skewness under CVaR limits
data: { file: ../../data/dow30.csv, frequency: monthly, to: 2000-12-31 }
window: 60
strategies:
  - use: min-variance
  - { use: mean-variance-cvar, params: { confidence: 0.95, tighten: 0.05 } }
  - use: boyle-ding
  - { use: cvar, params: { confidence: 0.95 } }
  - use: mad
frontiers:
  - { kind: skewness }
