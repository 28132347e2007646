"""Hand runs to workers, and turn each into a record."""
