# Hmer and Mouhoub (2016), section 4.2: construction alone, by standard tabu search.
stages:
  construct:
    _target_: etp_exp.algorithms.TabuConstruction
    memory: tabu_list
