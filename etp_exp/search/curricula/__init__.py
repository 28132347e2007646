"""The moves of `auto` for courses of several lectures, whose rooms have costs."""
