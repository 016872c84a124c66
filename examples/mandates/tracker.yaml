# yaml-language-server: $schema=../../study.schema.json
# How closely do a few stocks follow an index? This one is the average price of the 30 bundled stocks, at each week's end.
title: An index tracker with few holdings
data: { file: ../../data/dow30.csv, frequency: weekly, from: 1995-01-01 }
benchmark: { file: average-price.csv, name: Index }
window: 104
rebalance: { every: 26 }
costs: { bps: 10 }
strategies:
  - { use: track, name: Tracker, constraints: { minPosition: 0.05 }, grid: { constraints.maxAssets: [3, 5, 8] } }
  - { use: track, name: All 30 stocks }
  # An active fund whose tracking error may be up to 3% a year.
  - { use: max-return, name: Enhanced index, constraints: { maxTrackingError: 0.03 } }
