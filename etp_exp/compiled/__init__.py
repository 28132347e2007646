"""Numba's plumbing, with no timetabling in it: decorators, cache, bits, vectors, random numbers."""
