# What runs when no experiment is named: a short grid on generated instances.
defaults:
  - config
  - _self_

name: demo
algorithms: [e2sa]
datasets: [demo]
seeds: 3
limits:
  seconds: 2
