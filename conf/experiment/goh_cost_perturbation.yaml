# @package _global_
# Goh, Kendall and Sabar (2017), section 6.1.2: three cost functions, with and without perturbation.
algorithms: &ours [count, count_perturb, size, size_perturb, clash_ratio, clash_ratio_perturb]
variants:
  count:
    base: tssp
    label: Count
    set: {search.cost: count, search.perturb: false}
  count_perturb:
    base: tssp
    label: Count, perturbed
    set: {search.cost: count, search.perturb: true}
  size:
    base: tssp
    label: Size
    set: {search.cost: size, search.perturb: false}
  size_perturb:
    base: tssp
    label: Size, perturbed
    set: {search.cost: size, search.perturb: true}
  clash_ratio:
    base: tssp
    label: Clash ratio
    set: {search.cost: clash_ratio, search.perturb: false}
  clash_ratio_perturb:
    base: tssp
    label: Clash ratio, perturbed
    set: {search.cost: clash_ratio, search.perturb: true}
datasets: [socha, itc2002, itc2007_pe]
seeds: 31
limits: {itc: 1}
report:
  measure: seconds_to_feasible
  tables:
    - kind: study
      name: table7
      measure: unplaced
      algorithms: *ours
      published: &theirs [goh2017_count, goh2017_count_perturb, goh2017_size, goh2017_size_perturb,
                          goh2017_clash_ratio, goh2017_clash_ratio_perturb]
    - {kind: study, name: table8, algorithms: *ours, published: *theirs}
