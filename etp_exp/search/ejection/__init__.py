"""Annealing by chains of displaced events, for schools and colleges: any lengths and rules."""
