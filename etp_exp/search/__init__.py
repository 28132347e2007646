"""The compiled core: a state built from parts, and the moves that work on any state."""
