# Further terms of the University of Udine, under UD2.
benchmark: udine
