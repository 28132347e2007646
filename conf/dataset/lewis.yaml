# Lewis and Paechter (2005): 60 course instances in which feasibility is the whole task.
benchmark: lewis
goal: feasibility
