stages:
  start: {_target_: etp_exp.algorithms.TabuSearch}
  search: {_target_: threshold.Threshold, first: 5.0}
