# A feasible timetable in as few rooms as can be found. Its soft cost is left as it falls.
stages:
  search:
    _target_: etp_exp.algorithms.FewestRooms
