# @package _global_
# The protocol of the final of ITC-2007 track 3: 21 instances under UD2, ten runs of one ITC limit.
algorithms: [auto, cutoff_sa]
datasets: [itc2007_cb]
seeds: 10
limits: {itc: 1}
report:
  tables:
    - {kind: published, name: published, published: [muller2008, bellio2016, bellio2016_frace, kiefer2017]}
    - {kind: instances, name: instances}
