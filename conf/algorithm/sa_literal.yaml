# Hmer and Mouhoub (2016), method 2 as printed: the dictionary without our ejection weights.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
    memory: dictionary_alone
  anneal:
    _target_: etp_exp.algorithms.Annealing
