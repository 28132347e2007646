# Hmer and Mouhoub (2016), section 4.2: construction alone, with the conflicts dictionary.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
    memory: conflicts_dictionary
