"""The functions on a state that `etp_exp.kit` exports, for kernels and for plain Python alike."""
