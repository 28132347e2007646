"""Annealing of an exam timetable in which clashes are allowed, at a penalty."""
