# Our own solver. It chooses its method and its parameters from the problem.
stages:
  search:
    _target_: etp_exp.algorithms.Auto
