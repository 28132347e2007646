# @package _global_
# Dimitsas, Nastos, Gogos and Valouxis, Table 4: the CP-SAT hybrid on the ITC-2007 course instances.
# The paper gives one result for each instance, after about two hours on a processor of 8 cores.
algorithms: [cpsat_sa]
datasets: [itc2007_pe]
seeds: 1
limits: {seconds: 7200}
report:
  tables:
    - {kind: instances, name: table2}
    - {kind: published, name: table4, published: [dimitsas, dimitsas_best]}
