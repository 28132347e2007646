stages:
  start: {_target_: etp_exp.algorithms.TabuSearch}  # finds a feasible timetable
  improve: {_target_: lns.RuinAndRecreate}
