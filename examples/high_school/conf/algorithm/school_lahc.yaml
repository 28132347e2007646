# It starts from the empty timetable: a lesson without a time is a cost like any other.
stages:
  climb:
    _target_: school_lahc.LateAcceptance
    history: 2000
