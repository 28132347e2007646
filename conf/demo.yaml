# What runs when no experiment is named: a paper's method for exams, and our own solver.
# Six instances are the fewest for a test across instances, and eight seeds for an interval on one.
defaults:
  - config
  - _self_

name: demo
algorithms: [megd, auto]
datasets: [demo_exams]
seeds: 8
limits:
  seconds: 0.5
