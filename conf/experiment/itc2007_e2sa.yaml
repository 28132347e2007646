# @package _global_
# Mauritsius, Binsar and Legowo (2021), section 5.4.5: E2SA on the ITC-2007 course instances.
# Its Table 2 gives 240 to 600 s, which we take for the ITC limit. It does not give the number
# of runs, so we take Socha's.
algorithms: [e2sa]
datasets: [itc2007_pe]
seeds: 30
limits: {itc: 1}
report:
  tables:
    - kind: published
      name: table5
      published: [mauritsius2021, lewis2015, ceschia2012, goh2017, goh2019, rezaeipanah2020]
    - {kind: instances, name: table2}
