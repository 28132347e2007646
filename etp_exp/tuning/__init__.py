"""Search an algorithm's parameters, and compare the best with its defaults on held-out runs.

`config` reads what to tune, `space` proposes settings, `score` ranks their runs, and a
`tuner.Tuner` runs them as the variants of ordinary experiments.
"""
