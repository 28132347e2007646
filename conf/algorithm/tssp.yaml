# Goh, Kendall and Sabar (2017), Algorithm 3. It stops at the first feasible timetable.
stages:
  search:
    _target_: etp_exp.algorithms.TabuSearch
    sample: proportional
    cost: clash_ratio
    perturb: true
