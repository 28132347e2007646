# @package _global_
# Mauritsius, Binsar and Legowo (2021), sections 5.4.1, 5.4.2 and 5.4.5: whether one pass of a
# constructive heuristic is feasible. A run ends with that pass, long before its limit.
algorithms: [constructive_heuristic, largest_degree, largest_weighted_degree]
variants:
  largest_degree: {base: constructive_heuristic, set: {construct.order: largest_degree}}
  largest_weighted_degree:
    {base: constructive_heuristic, set: {construct.order: largest_weighted_degree}}
datasets: [socha, itc2007_pe, college_synthetic]
seeds: 30
limits: {seconds: 1}
report:
  measure: unplaced
  tables:
    - {kind: unplaced, name: construction}
