"""Tuga, Berretta and Mendes (2007): feasibility through artificial periods."""
