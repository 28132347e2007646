"""The compiled search for XHSTT: a timetable with incremental costs, and moves on it.

`tables` turns an instance into arrays, and `state` says what they hold. A move is made at once, and
taken back through a journal if it is refused. Costs come in three ways: `counters` for most
constraints, `patterns` for those on a resource's busy times, and `relations` for those that must
be worked out anew.
"""
