# @package _global_
# Goh, Kendall and Sabar (2017), section 6.2.2: TSSP and then SAR on the three course datasets.
algorithms: [tssp_sar]
datasets: [socha, itc2002, itc2007_pe]
seeds: 31
limits: {itc: 1}
report:
  tables:
    - kind: published
      name: table16
      datasets: [socha]
      published: [goh2017, socha2002, burke2003, mcmullan2007, abdullah2009, obit2009,
                  turabieh2010, shaker2010, sabar2012, ceschia2012]
    - kind: published
      name: table17
      datasets: [itc2002]
      published: [goh2017, kostuch2003, cordeau2003, burke2003, digaspero2003, chiarandini2006,
                  kostuch2005, ceschia2012]
    - kind: published
      name: table18
      datasets: [itc2007_pe]
      published: [goh2017, cambazard2012, mayer2008, ceschia2012, lewis2015]
