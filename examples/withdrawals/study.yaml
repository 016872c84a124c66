# Does a million last for 30 years, if 5,000 a month is withdrawn and that sum rises with prices?
# The 1990s were exceptionally good for US stocks, and these 30 were picked with hindsight.
# So the odds here are far too high to plan on: use your own, longer data for that.
title: A withdrawal plan

data:
  file: ../../data/dow30.csv
  frequency: monthly
  to: 2000-12-31

# Each quarter's mean bill rate is dated at its end, so cash earns it in the next quarter.
riskFree: { file: ../../data/us-macro.csv, column: TBill, kind: rate, unit: percent }
series:
  # A price index is published weeks after its date, which the delay allows for.
  cpi: { file: ../../data/us-macro.csv, assets: [CPI], delay: 50 }
inflation: { series: cpi }

window: 0 # these strategies estimate nothing
rebalance: { every: year }
costs: { bps: 10 } # 0.1% of the amount traded
initialWealth: 1000000

flows:
  - { every: month, amount: -5000, indexed: true } # in the money of the first date
  # - { every: year, share: -0.04 } # or 4% of whatever the account is worth

strategies: # equal weight (1/n) in the stocks, and the rest in Treasury bills
  - { use: equal-weight, name: All stocks }
  - { use: equal-weight, name: 30% stocks, cash: { reserve: 0.7 } }
  - { use: equal-weight, name: 15% stocks, cash: { reserve: 0.85 } }

universes: # 1,000 histories of 360 months, each made of random runs of 12 months
  count: 1000
  periods: 360
  blockLength: 12
