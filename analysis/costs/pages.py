"""The pages, in which each table stands between `<!-- table NAME -->` and `<!-- end -->`."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from analysis.costs.tables import TABLES
from analysis.kept import Kept

_ROOT = Path(__file__).parents[2]
_TABLE = re.compile(r"<!-- table (\w+) -->.*?<!-- end -->", re.DOTALL)

PAGES = [_ROOT / "README.md", _ROOT / "docs" / "benchmarks.md"]


def filled(page: Path, kept: Kept, tables: Mapping[str, Callable[[Kept], str]] = TABLES) -> str:
    """The page's text, with each table as the kept runs have it."""
    return _TABLE.sub(
        lambda found: f"<!-- table {found[1]} -->\n\n{tables[found[1]](kept)}\n\n<!-- end -->",
        page.read_text(encoding="utf-8"),
    )
