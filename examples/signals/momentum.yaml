# yaml-language-server: $schema=../../study.schema.json
# Cross-sectional momentum: hold the stocks with the highest return over the past year, skipping the latest month.
title: Momentum
data: { file: ../../data/dow30.csv, frequency: monthly }
window: 12
costs: { bps: 10 }
strategies:
  - use: equal-weight
  - use: equal-weight
    name: Winners
    select: [{ by: return, periods: 11, skip: 1, top: 5 }]
    grid: { select.0.top: [3, 5, 10] }
  - { use: long-short, name: Winners less losers, params: { by: return, periods: 11, skip: 1, count: 5 } }
  - { use: tuned, params: { among: [Winners] } }
