"""The papers' experiments, and a page that judges their claims.

`studies` says what is run. `claims` says what the papers assert, `verdicts` tests that on the kept
runs, and `page` writes it down.
"""
