"""The papers' experiments at reduced budgets, and a page that judges their claims.

`studies` says what is run and `running` runs it. `claims` says what the papers assert, `verdicts`
judges that from the records, and `page` writes it down.
"""
