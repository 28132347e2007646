# Hmer and Mouhoub (2016), method 3: preprocessing and the extended great deluge.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
  deluge:
    _target_: etp_exp.algorithms.ExtendedGreatDeluge
