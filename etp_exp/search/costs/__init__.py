"""The part of a state that prices the periods of events."""
