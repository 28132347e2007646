# What runs when no experiment is named: two algorithms on generated instances. A test on three
# instances needs five seeds.
defaults:
  - config
  - _self_

name: demo
algorithms: [e2sa, auto]
datasets: [demo]
seeds: 5
limits:
  seconds: 2
