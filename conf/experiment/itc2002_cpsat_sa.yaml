# @package _global_
# Dimitsas, Nastos, Gogos and Valouxis, Table 3: the CP-SAT hybrid on the ITC-2002 course instances.
# The paper gives one result for each instance, after about two hours on a processor of 8 cores.
algorithms: [cpsat_sa]
datasets: [itc2002]
seeds: 1
limits: {seconds: 7200}
report:
  tables:
    - {kind: instances, name: table1}
    - {kind: published, name: table3, published: [dimitsas, dimitsas_best]}
