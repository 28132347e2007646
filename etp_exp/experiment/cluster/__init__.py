"""Where runs are done: Ray, and the Slurm job around it."""
