# @package _global_
# What each ingredient of our own solver is worth. The hot start, chains and reinforcement act here
# on courses alone, and kicks on exams alone. The race needs curricula, and longer runs.
algorithms: [auto, no_tables, no_relaxation, no_thinning, no_chains, no_hot_start, no_kicks, no_race,
             no_reinforcement]
variants:
  no_tables: {base: auto, label: Plain annealing, set: {search.without: [tables]}}
  no_relaxation: {base: auto, label: No relaxation, set: {search.without: [relaxation]}}
  no_thinning: {base: auto, label: No thinning, set: {search.without: [thinning]}}
  no_chains: {base: auto, label: No chains, set: {search.without: [chains]}}
  no_hot_start: {base: auto, label: No hot start, set: {search.without: [hot_start]}}
  no_kicks: {base: auto, label: No kicks, set: {search.without: [kicks]}}
  no_race: {base: auto, label: No race, set: {search.without: [race]}}
  no_reinforcement: {base: auto, label: No reinforcement, set: {search.without: [reinforcement]}}
datasets: [itc2002, itc2007_pe, carter]
instances: [competition13, comp-2007-2-9, hec-s-92, tre-s-92]
seeds: 2
limits: {seconds: 4}
