# E2SA's temperatures, tuned on three Socha instances and tested on three others.
algorithm: e2sa
parameters:
  anneal:
    acceptance: {low: 0.01, high: 0.8, log: true}
    coldest: {low: 0.005, high: 0.5, log: true}
    rerun_share: {low: 0, high: 0.3}
trials: 60
train: {datasets: [socha], instances: [medium01, medium03, medium05], seeds: 2}
test: {datasets: [socha], instances: [medium02, medium04, hard01], seeds: 10}
limits: {seconds: 30}
