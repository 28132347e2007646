from analysis import ten_seconds
from etp_exp.paths import PACKAGE


def test_the_manuals_table_is_that_of_the_kept_runs():
    page = (PACKAGE.parent / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    assert f"\n\n{ten_seconds.manual_table()}\n\n" in page
