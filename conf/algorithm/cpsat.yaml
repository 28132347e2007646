# The base model of Dimitsas, Nastos, Gogos and Valouxis, as an exact solver.
stages:
  model:
    _target_: etp_exp.algorithms.Exact
