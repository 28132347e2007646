# Dimitsas, Nastos, Gogos and Valouxis: a start from the base model, then annealing with sub-models.
stages:
  start:
    _target_: etp_exp.algorithms.ExactStart
  anneal:
    _target_: etp_exp.algorithms.HybridExact
    submodels: true
