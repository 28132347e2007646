"""From run records to tables, tests and plots."""
