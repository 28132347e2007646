# One very large real term, under UD2.
benchmark: uumcas
