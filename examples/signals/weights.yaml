# yaml-language-server: $schema=../../study.schema.json
# Backtests target weights that were made elsewhere. To do that without a study, after "tailwalk init --example weights":
#   tailwalk run dow30.csv --weights weights.csv
title: Weights made elsewhere
data: ../../data/dow30.csv
window: 0
costs: { bps: 10 }
series:
  book: { file: weights.csv } # made-up weights, as an illustration
strategies:
  - { use: weights, name: My book, params: { series: book } }
  - { use: equal-weight }
