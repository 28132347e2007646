# @package _global_
# What each ingredient of our own solver is worth. Kicks act on exams alone, and the race on
# curricula. The hot start, reinforcement and affinity act on post-enrolment.
algorithms: [auto, no_tables, no_relaxation, no_thinning, no_chains, no_hot_start, no_kicks, no_race,
             no_reinforcement, no_affinity]
variants:
  no_tables: {base: auto, label: Plain annealing, set: {search.without: [tables]}}
  no_relaxation: {base: auto, label: No relaxation, set: {search.without: [relaxation]}}
  no_thinning: {base: auto, label: No thinning, set: {search.without: [thinning]}}
  no_chains: {base: auto, label: No chains, set: {search.without: [chains]}}
  no_hot_start: {base: auto, label: No hot start, set: {search.without: [hot_start]}}
  no_kicks: {base: auto, label: No kicks, set: {search.without: [kicks]}}
  no_race: {base: auto, label: No race, set: {search.without: [race]}}
  no_reinforcement: {base: auto, label: No reinforcement, set: {search.without: [reinforcement]}}
  no_affinity: {base: auto, label: No affinity, set: {search.without: [affinity]}}
datasets: [itc2002, itc2007_pe, itc2007_cb, carter]
instances: [competition13, comp-2007-2-9, comp05, hec-s-92, tre-s-92]
seeds: 2
limits: {seconds: 4}
