# Feng and Tan (2012), Coherent distortion risk measures in portfolio selection: their study, on the bundled stocks.
title: Coherent distortion risk measures
data: { file: ../../data/dow30.csv, frequency: weekly }
window: 100
constraints: { maxWeight: 0.2, minReturn: equal-weight }
strategies:
  - use: equal-weight
  - use: max-return
  - { use: cvar, grid: { confidence: [0.9, 0.95, 0.99] } }
  - { use: wang, grid: { beta: [0.75, 0.85, 0.95] } }
  - { use: proportional-hazard, grid: { gamma: [0.1, 0.5, 0.9] } }
  - { use: lookback, grid: { delta: [0.1, 0.5, 0.9] } }
frontiers:
  - { date: 1994-12-30, risk: { measure: cvar, confidence: 0.95 } }
  - { date: 1998-12-31, risk: { measure: cvar, confidence: 0.95 } }
