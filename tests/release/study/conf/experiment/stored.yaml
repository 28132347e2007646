# @package _global_
algorithms: [e2sa, sample_one]
variants:
  sample_one: {base: tssp, label: "S = 1", set: {search.sample: 1}}
datasets: [my_course, my_exam, my_carter, my_college, my_generated]
seeds: 2
limits:
  iterations: 20000
  by_instance: {made: 0.1}
