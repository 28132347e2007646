# @package _global_
# ITC-2019, which set no time limit: `auto` beside the plain annealer, in runs of ten minutes.
algorithms: [auto, itc2019_sa]
datasets: [itc2019]
seeds: 5
limits: {seconds: 600}
