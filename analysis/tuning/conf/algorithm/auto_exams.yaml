stages:
  search:
    _target_: analysis.tuning.Exams
