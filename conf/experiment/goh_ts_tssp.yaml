# @package _global_
# Goh, Kendall and Sabar (2017), sections 6.1.3 and 6.1.4: TSSP against TS, and against others.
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
    - kind: feasibility
      name: table14
      datasets: [itc2007_pe]
      algorithms: [tssp]
      published: [cambazard2012_colouring, lewis2015_partialcol, goh2017_tssp]
