# @package _global_
# E2SA on synthetic colleges with the sizes of Table 4 of Mauritsius, Binsar and Legowo (2021), and
# the limit of its Table 2. The paper's own instances are unpublished, so no cost is comparable.
# college_fewest_rooms gives the fewest rooms of that table.
algorithms: [e2sa]
datasets: [college_synthetic]
seeds: 30
limits: {seconds: 600}
report:
  tables:
    - {kind: instances, name: table4_sizes}
    - {kind: results, name: table4_costs}
