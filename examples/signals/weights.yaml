# yaml-language-server: $schema=../../study.schema.json
# Target weights made elsewhere. The same without a study:
#   tailwalk run data/dow30.csv --weights examples/signals/weights.csv
title: Weights made elsewhere
data: ../../data/dow30.csv
window: 0
costs: { bps: 10 }
series:
  book: { file: weights.csv } # made up, to show the form
strategies:
  - { use: weights, name: My book, params: { series: book } }
  - { use: equal-weight }
