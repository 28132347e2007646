MODULES = ("etp_exp", "etp_exp.kit", "etp_exp.terms", "etp_exp.report", "etp_exp.algorithms")
