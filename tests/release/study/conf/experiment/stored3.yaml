# @package _global_
algorithms: [auto]
datasets: [my_course, my_high_school, my_university]
seeds: 2
limits:
  iterations: 3000
