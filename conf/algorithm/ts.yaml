# Goh, Kendall and Sabar (2017), Algorithm 1: PARTIALCOL. It stops at the first feasible timetable.
stages:
  search:
    _target_: etp_exp.algorithms.TabuSearch
    sample: all
    cost: count
    perturb: false
