"""Annealing of a course timetable that tries every legal move into one period at a time."""
