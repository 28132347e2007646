"""The stages that algorithm configs name, as `_target_: etp_exp.algorithms.<Name>`."""

import lazy_loader

# __init__.pyi lists them. Each is imported on first use, so a run loads only its own methods.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
