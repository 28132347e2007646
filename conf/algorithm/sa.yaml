# Hmer and Mouhoub (2016), method 2: preprocessing and annealing.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
  anneal:
    _target_: etp_exp.algorithms.Annealing
