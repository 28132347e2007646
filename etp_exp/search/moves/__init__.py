"""The moves, their legality, and the neighbourhoods that draw them."""
