# Carter's 13 instances as graph colouring: the fewest periods without a clash.
benchmark: carter
goal: periods
