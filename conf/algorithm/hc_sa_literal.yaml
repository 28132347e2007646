# Hmer and Mouhoub (2016), method 1 as printed: the dictionary without our ejection weights.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
    memory: dictionary_alone
    ordering: none
    path_consistency: false
  climb:
    _target_: etp_exp.algorithms.HillClimbing
  anneal:
    _target_: etp_exp.algorithms.Annealing
