algorithm: e2sa
parameters:
  construct:
    order: [least_saturation_degree, largest_degree]
  anneal:
    acceptance: {low: 0.01, high: 0.8, log: true}
    coldest: {low: 0.005, high: 0.5, log: true}
    patience: {low: 20, high: 2000, log: true}
trials: 24
train: {datasets: [terms], instances: [term1, term2], seeds: 2}
test: {datasets: [terms], instances: [term3, term4], seeds: 10}
limits: {seconds: 0.5}
