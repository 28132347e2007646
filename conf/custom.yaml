# What a grid starts from if it names algorithms or datasets, but no experiment.
defaults:
  - config
  - _self_

name: custom
algorithms: [e2sa]
datasets: [demo]
seeds: 3
limits:
  seconds: 2
