# @package _global_
algorithms: [e2sa, lahc]
datasets: [mine]
seeds: 5
limits: {seconds: 3}
