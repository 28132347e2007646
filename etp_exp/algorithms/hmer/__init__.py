"""Hmer and Mouhoub (2016): path consistency, tabu construction, and the great deluges."""
