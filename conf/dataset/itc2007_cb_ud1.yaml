# The instances of ITC-2007 track 3 under formulation UD1 of Bonutti et al. (2012).
benchmark: itc2007_cb
formulation: UD1
