# @package _global_
algorithms: [e2sa, greedy]
datasets: [roomy]
seeds: 3
limits: {seconds: 3}
