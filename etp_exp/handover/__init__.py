"""Hand a study to someone else: `archive` packs it, and `verify` and `repeat` check it."""
