# Mauritsius, Binsar and Legowo (2021): construction, relaxation, annealing and its cold rerun.
stages:
  construct:
    _target_: etp_exp.algorithms.Construct
    order: least_saturation_degree
  relax:
    _target_: etp_exp.algorithms.Relax
  anneal:
    _target_: etp_exp.algorithms.E2SA
