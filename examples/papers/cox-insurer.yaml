# Cox, Lin, Tian and Zuluaga (2007): an insurer's asset-liability frontier, with the maximum-entropy density of its profit.
# The paper does not print its 26 years of data, so cox-insurer.csv is simulated. Each column has the mean, variance and
# skewness of their Table 1; the correlations are invented. The first four columns are margins, and the others are returns.
# To print its frontier, after "tailwalk init --example cox-insurer":
#   tailwalk frontier study.yaml --kind asset-liability --lines Property,Motor,Surety,Health --capital-ratio 0.5
title: An insurer's business and investments
data: { file: cox-insurer.csv, kind: returns }
window: 20
# A strategy would treat the margins as assets, so each one selects only the investments.
strategies:
  - { use: equal-weight, select: &investments [{ assets: [Short bonds, Long bonds, Mortgages, Stocks] }] }
  - { use: min-variance, select: *investments }
benchmark: equal-weight
frontiers:
  - { kind: asset-liability, lines: [Property, Motor, Surety, Health], capitalRatio: 0.5 }
  - { kind: asset-liability, lines: { Property: 0.3, Motor: 0.4, Surety: 0.2, Health: 0.1 }, capitalRatio: 0.5 }
