# @package _global_
# Mauritsius, Binsar and Legowo (2021), section 5.4.4: E2SA on Carter's instances, with the limits
# of its Table 2. The paper prints no costs, and no number of runs, for which we take Socha's.
algorithms: [e2sa]
datasets: [carter]
seeds: 30
limits:
  by_instance:
    car-f-92: 3600
    car-s-91: 3600
    ear-f-83: 720
    hec-s-92: 420
    kfu-s-93: 3120
    lse-f-91: 2820
    pur-s-93: 111600
    rye-s-93: 3600
    sta-f-83: 480
    tre-s-92: 1080
    uta-s-92: 3600
    ute-s-92: 660
    yor-f-83: 540
report:
  tables:
    - {kind: published, published: [lei18, fastta100, lei14, dem12]}
    - {kind: instances, name: table2}
