# The DDS instances: real terms, under UD2.
benchmark: dds
