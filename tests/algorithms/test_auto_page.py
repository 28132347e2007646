"""The page on `auto` has every setting, with the default that the code has."""

import re
from pathlib import Path

from etp_exp.algorithms import Auto
from etp_exp.solver.settings import groups_of

PAGE = Path(__file__).parents[2] / "docs" / "algorithms" / "auto.md"


def test_each_setting_stands_in_its_section_with_its_default():
    sections = re.findall(
        r"<!-- settings (\w+) -->(.*?)(?=<!--)", PAGE.read_text("utf-8"), re.DOTALL
    )
    on_page = {group: dict(re.findall(r"`(\w+)` \(([\w.]+)\)", text)) for group, text in sections}
    in_code = {
        group: {name: str(value).lower() for name, value in vars(settings).items()}
        for group, settings in groups_of(Auto).items()
    }
    assert on_page == in_code
