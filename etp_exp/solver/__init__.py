"""What runs a method: stages, the run and its budget, the trace, the result, and `solve`."""
