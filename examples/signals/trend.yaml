# yaml-language-server: $schema=../../study.schema.json
# Trend following: each stock is held while it is above its ten-month average.
title: Trend following
data: { file: ../../data/dow30.csv, frequency: monthly }
window: 12
riskFree: 0.045
costs: { bps: 10 }
select: [{ by: trend, periods: 10, above: 0 }]
unselected: safe
strategies:
  - { use: equal-weight, name: The rest in cash }
  # These prices include no bond, so a stock with low volatility stands in for one.
  - { use: equal-weight, name: The rest in XOM, safeAsset: XOM }
