"""Programs that let other people's solvers run through `Executable`."""
