"""From a config to run records: the grid, budgets, execution and tracking."""
