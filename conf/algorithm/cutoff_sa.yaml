# Annealing with a cut-off, in the manner of Bellio et al. (2016). The values are ours.
stages:
  search:
    _target_: etp_exp.algorithms.TabuSearch
  anneal:
    _target_: etp_exp.algorithms.CutoffAnnealing
