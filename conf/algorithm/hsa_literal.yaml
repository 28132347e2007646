# Tuga, Berretta and Mendes (2007) as printed: the first temperature accepts 40% of the worsening
# moves, and only an event without a spare resource swaps.
stages:
  construct:
    _target_: etp_exp.algorithms.Construct
    trials: 500
    share: 0.1
  relax:
    _target_: etp_exp.algorithms.Relax
    trials: 500
    rise: all
    swaps: if_no_spare
