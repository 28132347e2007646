# @package _global_
# The protocol of ITC-2011's second round, ten runs of 1,000 s, on the instances of XHSTT-2014.
algorithms: [auto, school_sa]
datasets: [xhstt]
seeds: 10
limits: {seconds: 1000}
report:
  tables:
    - {kind: published, name: published, published: [demirovic2017, demirovic2018, teixeira2018, kheiri2017]}
    - {kind: instances, name: instances}
