# Dimitsas, Nastos, Gogos and Valouxis, section 7: each iteration of the annealing is a plain move
# or, as likely, a sub-model.
stages:
  start:
    _target_: etp_exp.algorithms.ExactStart
  anneal:
    _target_: etp_exp.algorithms.HybridExact
    model_moves: 0.5
    model_share: 0.05
