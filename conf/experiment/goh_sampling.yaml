# @package _global_
# Goh, Kendall and Sabar (2017), section 6.1.1: tabu search with and without a sample of events.
algorithms: [sample_all, sample_one, sample_proportional]
variants:
  sample_all:
    base: tssp
    label: No sampling
    set: {search.sample: all, search.cost: count, search.perturb: false}
  sample_one:
    base: tssp
    label: S = 1
    set: {search.sample: 1, search.cost: count, search.perturb: false}
  sample_proportional:
    base: tssp
    label: S ∝ events
    set: {search.sample: proportional, search.cost: count, search.perturb: false}
datasets: [socha, itc2002, itc2007_pe]
seeds: 31
limits: {itc: 1}
report:
  measure: seconds_to_feasible
  tables:
    - kind: study
      name: table5
      measure: unplaced
      algorithms: &ours [sample_all, sample_one, sample_proportional]
      published: &theirs [goh2017_sample_all, goh2017_sample_one, goh2017_count]
    - {kind: study, name: table6, algorithms: *ours, published: *theirs}
