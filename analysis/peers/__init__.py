"""`auto` beside other people's solvers, which run as external programs."""
