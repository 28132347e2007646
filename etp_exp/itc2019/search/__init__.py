"""The compiled state of a search, its moves, and their exact costs."""
