# Hmer and Mouhoub (2016), method 1: no preprocessing, hill climbing, then annealing.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
    ordering: none
    path_consistency: false
  climb:
    _target_: etp_exp.algorithms.HillClimbing
  anneal:
    _target_: etp_exp.algorithms.Annealing
