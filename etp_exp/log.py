"""The one channel for warnings: the logger `etp_exp`, which writes to standard error."""

import logging

_WARNED: set[str] = set()


def warn(message: str, once: bool = True) -> None:
    """Tell the user of something odd; by default only `once`, as a file may be read again."""
    if not (once and message in _WARNED):
        _WARNED.add(message)
        logging.getLogger("etp_exp").warning("warning: %s", message)
