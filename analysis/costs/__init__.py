"""The solvers' costs beside published ones, and the tables of the README and docs/benchmarks.md.

`studies` says what is run, `figures` sums up kept runs, `tables` sets them out, and `pages` puts
each table in its place.
"""
