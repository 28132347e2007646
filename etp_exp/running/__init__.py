"""Run an experiment from its config to its report, for the command line and for Python.

`planning` checks what is asked for, `driver` does the runs, and `api` is `etp_exp.run`.
"""
