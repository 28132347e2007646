# The baseline for ITC-2019: plain simulated annealing on the kit's random moves.
stages:
  anneal:
    _target_: etp_exp.itc2019.annealing.PlainAnnealing
