# The search that `auto` runs on ITC-2019, under a name of its own so that its parameters can be set.
stages:
  search:
    _target_: etp_exp.itc2019.auto.stage.UniversityAuto
