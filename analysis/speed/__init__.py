"""Benchmarks of time and size: `python -m analysis.speed` lists them."""
