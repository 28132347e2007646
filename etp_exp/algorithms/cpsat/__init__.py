"""The exact models of Dimitsas, Nastos, Gogos and Valouxis, on OR-Tools CP-SAT."""
