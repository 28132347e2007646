"""Goh, Kendall and Sabar (2017): tabu search with sampling, and annealing with reheating."""
