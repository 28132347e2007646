# @package _global_
# Tuga, Berretta and Mendes (2007): HSA on Lewis and Paechter's 60 hard instances.
algorithms: [hsa]
datasets: [lewis]
seeds: 20
limits:
  by_instance: {"small_*": 200, "med_*": 400, "big_*": 1000}
report:
  tables:
    - {kind: unplaced, name: table1, published: [tuga2007, lewis_i, lewis_ii, lewis_iii]}
