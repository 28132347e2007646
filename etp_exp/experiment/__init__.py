"""From a config to run records: the grid, its execution on Ray, and MLflow.

`planning` expands a config into cells, and a `session.Session` runs them. A run passes from
`execution.dispatch` through Ray to a `worker`, whose child `run_process` does it.
"""
