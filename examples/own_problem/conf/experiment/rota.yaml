# @package _global_
algorithms: [reassign, descent]
variants:
  descent: {base: reassign, set: {search.temperature: 0}}
datasets: [exam_weeks]
seeds: 5
limits: {seconds: 1}
