# Hmer and Mouhoub (2016), method 4: preprocessing and the modified extended great deluge.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
  deluge:
    _target_: etp_exp.algorithms.MEGD
