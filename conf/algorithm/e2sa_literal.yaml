# Mauritsius, Binsar and Legowo (2021) as printed: the first temperature accepts 40% of the
# worsening moves on any instance, and only an event without a spare resource swaps.
stages:
  construct:
    _target_: etp_exp.algorithms.Construct
    order: least_saturation_degree
  relax:
    _target_: etp_exp.algorithms.Relax
    rise: all
    swaps: if_no_spare
  anneal:
    _target_: etp_exp.algorithms.E2SA
    rise: all
    swaps: if_no_spare
