# Hmer and Mouhoub (2016), method 3 as printed: the dictionary without our ejection weights.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
    memory: dictionary_alone
  deluge:
    _target_: etp_exp.algorithms.ExtendedGreatDeluge
