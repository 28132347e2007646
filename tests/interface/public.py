MODULES = ("etp_exp", "etp_exp.kit", "etp_exp.algorithms")
