"""The sheets that make a college's objective: settings, preferences and limits."""
