MODULES = (
    "etp_exp",
    "etp_exp.kit",
    "etp_exp.terms",
    "etp_exp.report",
    "etp_exp.algorithms",
    "etp_exp.xhstt",
    "etp_exp.xhstt.kit",
    "etp_exp.itc2019",
    "etp_exp.itc2019.kit",
)
