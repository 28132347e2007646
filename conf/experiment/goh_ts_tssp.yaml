# @package _global_
# Goh, Kendall and Sabar (2017), section 6.1.3: TS against TSSP.
algorithms: [ts, tssp]
datasets: [socha, itc2002, itc2007_pe]
seeds: 31
limits: {itc: 1}
report:
  measure: seconds_to_feasible
  tables:
    - {kind: tests, name: table9, datasets: [socha]}
    - {kind: unplaced, name: table10, datasets: [itc2002], published: [goh2017_ts, goh2017_tssp]}
    - {kind: tests, name: table10, datasets: [itc2002], measure: unplaced}
    - {kind: tests, name: table11, datasets: [itc2002]}
    - {kind: unplaced, name: table12, datasets: [itc2007_pe], published: [goh2017_ts, goh2017_tssp]}
    - {kind: tests, name: table12, datasets: [itc2007_pe], measure: unplaced}
    - {kind: tests, name: table13, datasets: [itc2007_pe]}
