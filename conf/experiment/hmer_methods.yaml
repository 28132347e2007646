# @package _global_
# Hmer and Mouhoub (2016), sections 4.3 and 4.4: the four methods on the ITC-2007 exam instances.
algorithms: [hc_sa, sa, egd, megd]
datasets: [itc2007_exam]
seeds: 11
limits: {itc: 1}
report:
  baseline: megd
  tables:
    - {kind: instances, name: table2}
    - {kind: published, name: table4, measure: notes.discovered_constraints}
    - {kind: published, name: fig12, published: [hmer2016_hc_sa, hmer2016_sa, hmer2016_egd, hmer2016_megd]}
    - kind: published
      name: fig12_finalists
      algorithms: [megd]
      published: [muller2008, gogos, atsuta, de_smet, pillay]
  plots:
    - {kind: convergence, name: figs9_11, instances: [exam_comp_set1, exam_comp_set6, exam_comp_set8]}
