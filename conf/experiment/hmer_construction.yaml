# @package _global_
# Hmer and Mouhoub (2016), section 4.2: construction by tabu search, with and without the conflicts
# dictionary. A run ends at its first feasible timetable.
algorithms: [tabu_standard, tabu_cd]
datasets: [itc2007_exam]
instances: [exam_comp_set1, exam_comp_set4, exam_comp_set5]
seeds: 10
limits: {itc: 1}
report:
  measure: seconds_to_feasible
  tables:
    - {kind: results, name: first_cost, measure: cost}
    - {kind: tests, name: construction_steps, measure: notes.construction_steps}
  plots:
    - {kind: run, name: figs5_6, measure: unplaced, instances: [exam_comp_set1]}
    - {kind: run, name: fig7, measure: unplaced, instances: [exam_comp_set4]}
    - {kind: run, name: fig8, measure: unplaced, instances: [exam_comp_set5]}
