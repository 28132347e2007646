# @package _global_
# The fewest periods for Carter's instances, which is graph colouring. A count that meets the
# clique bound is marked as a proven optimum.
algorithms: [auto]
datasets: [carter_periods]
seeds: 10
limits: {seconds: 30}
report:
  tables:
    - {kind: results, name: periods}
