"""Run records and experiment plans as they are stored."""
