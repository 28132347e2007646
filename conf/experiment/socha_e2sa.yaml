# @package _global_
# Mauritsius, Binsar and Legowo (2021), section 5.4.1: E2SA on the Socha instances.
algorithms: [e2sa]
datasets: [socha]
seeds: 30
limits:
  by_instance: {"easy*": 120, "medium*": 600, hard01: 1000}
report:
  tables:
    - {kind: published, name: table3, published: [mauritsius2021]}
    - kind: published
      name: table3_others
      published: [obit2017, aziz2017, fong2015, fong2014, abdullah2012, ceschia2012,
                  abdullah2007, socha2002, rezaeipanah2020]
    - {kind: instances, name: table2}
