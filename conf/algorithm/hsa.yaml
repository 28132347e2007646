# Tuga, Berretta and Mendes (2007): ISHeuristic, then HSA on artificial timeslots.
stages:
  construct:
    _target_: etp_exp.algorithms.Construct
    trials: 500
    share: 0.1
  relax:
    _target_: etp_exp.algorithms.Relax
    trials: 500
