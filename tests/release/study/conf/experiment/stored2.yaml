# @package _global_
algorithms: [auto, e2sa, own]
datasets: [my_course, my_exam, my_college, my_curricula]
seeds: 2
limits:
  iterations: 5000
  by_instance: {exam: 0.1}
