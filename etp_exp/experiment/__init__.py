"""From a config to run records: the grid, its execution on Ray, and MLflow.

`config` and `composing` read the config, `grid` expands it into cells, and a `session.Session` runs
cells. A run passes from `dispatch` through `cluster` to a `slot`, which guards the `runner`
process that does it.
"""
