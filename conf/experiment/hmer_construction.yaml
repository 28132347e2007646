# @package _global_
# Hmer and Mouhoub (2016), section 4.2: construction by tabu search, with and without the conflicts
# dictionary. A run ends at its first feasible timetable. The traced runs are for the figures, which
# show the partial timetable's soft cost; tracing slows them, so compare the others' times.
algorithms: [tabu_standard, tabu_cd_literal, tabu_cd, standard_traced, literal_traced, cd_traced]
variants:
  standard_traced:
    {base: tabu_standard, label: "List, traced", set: &trace {construct.trace_cost: true}}
  literal_traced: {base: tabu_cd_literal, label: "CD, traced", set: *trace}
  cd_traced: {base: tabu_cd, label: "Ours, traced", set: *trace}
datasets: [itc2007_exam]
instances: [exam_comp_set1, exam_comp_set4, exam_comp_set5]
seeds: 10
limits: {itc: 1}
report:
  measure: seconds_to_feasible
  tables:
    - kind: results
      name: first_cost
      measure: cost
      algorithms: &plain [tabu_standard, tabu_cd_literal, tabu_cd]
    - {kind: tests, name: construction_steps, measure: notes.construction_steps, algorithms: *plain}
  plots:
    - kind: run
      name: figs5_6
      measure: cost
      instances: [exam_comp_set1]
      algorithms: &traced [standard_traced, literal_traced, cd_traced]
    - {kind: run, name: fig7, measure: cost, instances: [exam_comp_set4], algorithms: *traced}
    - {kind: run, name: fig8, measure: cost, instances: [exam_comp_set5], algorithms: *traced}
