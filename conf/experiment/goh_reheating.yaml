# @package _global_
# Goh, Kendall and Sabar (2017), section 6.2.1: SAR with and without reheating. The paper shows
# seed 1 alone; 31 seeds add a test to the picture.
algorithms: [no_reheating, tssp_sar]
variants:
  no_reheating: {base: tssp_sar, label: No reheating, set: {anneal.reheat: false}}
datasets: [itc2002]
instances: [competition01]
seeds: 31
limits: {itc: 1}
report:
  plots:
    - {kind: run, name: fig1, seed: 1}
