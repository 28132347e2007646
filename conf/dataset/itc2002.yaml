# ITC-2002, by Ben Paechter and the Metaheuristics Network: 20 course instances.
benchmark: itc2002
