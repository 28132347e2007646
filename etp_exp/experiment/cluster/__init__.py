"""Where runs are done: Ray, and the Slurm job around it. Only `ray` and `ray_node` know Ray."""
