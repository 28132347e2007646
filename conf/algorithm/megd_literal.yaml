# Hmer and Mouhoub (2016), method 4 as printed: the dictionary without our ejection weights, and
# Fig. 3, with a window of 40 costs and a constant decay.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
    memory: dictionary_alone
  deluge:
    _target_: etp_exp.algorithms.MEGD
    window_per_event: false
    slowing: 1
