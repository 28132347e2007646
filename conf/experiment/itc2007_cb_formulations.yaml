# @package _global_
# The instances of ITC-2007 track 3 under each of UD1 to UD5 (Bonutti et al. 2012), with the
# competition's limit and number of runs. We hold no published figures for UD1.
algorithms: [auto, cutoff_sa]
datasets: [itc2007_cb_ud1, itc2007_cb, itc2007_cb_ud3, itc2007_cb_ud4, itc2007_cb_ud5]
seeds: 10
limits: {itc: 1}
