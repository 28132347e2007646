# Carter, Laporte and Lee (1996), Toronto version I: 13 exam instances, by proximity cost.
benchmark: carter
