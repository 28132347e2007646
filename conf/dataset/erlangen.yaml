# Six terms of the University of Erlangen, with thousands of curricula, under UD2.
benchmark: erlangen
