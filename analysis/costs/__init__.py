"""The solvers' costs beside published ones, and the tables of the README and docs/benchmarks.md.

`studies` says what is run, and `figures` sums up kept runs. `tables`, `headline` and `robustness`
set the figures out, and `pages` puts each table in its place.
"""
