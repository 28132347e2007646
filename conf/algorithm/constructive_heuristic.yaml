# Mauritsius, Binsar and Legowo (2021), stage 1 alone: one pass, which may leave events unplaced.
stages:
  construct:
    _target_: etp_exp.algorithms.Construct
    order: least_saturation_degree
