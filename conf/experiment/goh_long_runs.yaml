# @package _global_
# Goh, Kendall and Sabar (2017), section 6.2.3: SAR with five times the budget.
algorithms: [tssp_sar, tssp_sar_5x]
variants:
  tssp_sar_5x: {base: tssp_sar, label: tssp_sar × 5, budget_scale: 5}
datasets: [socha, itc2002, itc2007_pe]
instances: [hard01, competition01, comp-2007-2-1]
seeds: 31
limits: {itc: 1}
report:
  tables:
    - {kind: published, name: table19, published: [goh2017, goh2017_5x]}
    - {kind: tests, name: table19}
