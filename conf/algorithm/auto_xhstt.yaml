# The search that `auto` runs on XHSTT, under a name of its own so that its parameters can be set.
stages:
  search:
    _target_: etp_exp.xhstt.auto.stage.GuidedAnnealing
