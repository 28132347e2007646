# Goh, Kendall and Sabar (2017), Algorithm 2.
stages:
  search:
    _target_: etp_exp.algorithms.TabuSearch
  anneal:
    _target_: etp_exp.algorithms.SAR
    reheat: true
