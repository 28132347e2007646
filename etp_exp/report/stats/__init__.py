"""The statistics behind the tables and plots. Lower is always better."""
