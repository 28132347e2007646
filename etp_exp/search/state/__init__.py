"""The search state: a valid timetable, the tables derived from it, and how it is loaded."""
