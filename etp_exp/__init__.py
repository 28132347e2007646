"""A workbench for educational timetabling research.

The public interface is what this module, `etp_exp.kit`, `etp_exp.terms`, `etp_exp.report` and
`etp_exp.algorithms` export. Every other module is private and may change in any release.
"""

import lazy_loader

__version__ = "0.2.0"

# __init__.pyi lists the names. Each is imported on first use, so `check` never pays for Numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
