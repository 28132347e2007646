"""Where the package keeps things."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent

# A wheel carries conf/ inside the package; a checkout has it beside the package.
CONF = PACKAGE / "conf" if (PACKAGE / "conf").is_dir() else PACKAGE.parent / "conf"


def user_cache() -> Path:
    """The user's cache folder for this package. It may not exist yet."""
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "etp_exp"
