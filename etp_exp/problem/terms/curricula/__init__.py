"""The terms of curriculum-based timetabling (Bonutti, De Cesco, Di Gaspero and Schaerf 2012)."""
