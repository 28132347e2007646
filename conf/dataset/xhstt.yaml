# XHSTT-2014: real schools, gathered by Post et al. (2012, 2014) and kept by the University of Twente.
benchmark: xhstt
