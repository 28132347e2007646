"""From a config to the list of runs that a folder still lacks."""
