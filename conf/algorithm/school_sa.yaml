# The baseline for XHSTT: plain annealing over the kit's moves. The values are ours, and not tuned.
stages:
  anneal:
    _target_: etp_exp.xhstt.SchoolAnnealing
