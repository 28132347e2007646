# @package _global_
# The fewest rooms with which a timetable is feasible: the figures in brackets in Table 4 of
# Mauritsius, Binsar and Legowo (2021). Its own instances are unpublished, so these are synthetic
# ones of the same sizes. The paper gives neither a method nor a limit for this.
algorithms: [fewest_rooms]
datasets: [college_synthetic]
seeds: 10
limits: {seconds: 10}
report:
  tables:
    - {kind: instances, name: table4_sizes}
    - {kind: results, name: table4_rooms, measure: notes.rooms_used}
