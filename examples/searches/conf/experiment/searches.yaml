# @package _global_
algorithms: [sa, tabu, lns, memetic]
datasets: [demo]
seeds: 5
limits: {seconds: 2}
