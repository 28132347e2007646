# Two of the workbench's stages find a feasible timetable, and lahc.py improves it.
stages:
  construct:
    _target_: etp_exp.algorithms.Construct
  relax:
    _target_: etp_exp.algorithms.Relax
  climb:
    _target_: lahc.LateAcceptance
    history: 2000
