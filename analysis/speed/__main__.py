"""Run one benchmark: python -m analysis.speed NAME [ARGUMENT ...]"""

import sys

from analysis import tools

if __name__ == "__main__":
    tools.run_if_named(__package__)
    sys.exit(f"{__doc__}\n\n{tools.listing(__package__)}")
