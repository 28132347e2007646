# Hmer and Mouhoub (2016), section 4.2: construction alone, with the conflicts dictionary and our
# ejection weights.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
    memory: conflicts_dictionary
