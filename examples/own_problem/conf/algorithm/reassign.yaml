stages:
  search:
    _target_: invigilation.Reassign
