"""What a workbook's cell shows, given its value and its number format."""

import datetime
import re
from typing import NamedTuple

_TOKEN = re.compile(r'"[^"]*"|\[[^]]*\]|[\\_*].|.', re.DOTALL)
_DIGITS = ("0", "#", "?")
_SIGNIFICANT = 15  # digits that a spreadsheet keeps
_MONTHS = (
    "jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez|ene|gen|fév|fev|avr|abr"
)
_DATE = re.compile(
    rf"[0-9]{{1,2}}[-./ ]+({_MONTHS})\w{{0,2}}\.?([-./ ]+[0-9]{{2,4}})?"
    rf"|({_MONTHS})\w{{0,2}}[-./]+[0-9]{{1,4}}"
    r"|[0-9]{1,2}([./])[0-9]{1,2}\4[0-9]{2,4}|[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}",
    re.IGNORECASE,
)

DATE_ADVICE = "format the column as text in the spreadsheet, and type the cell again"


class Reading(NamedTuple):
    """The two ways to read a cell. A name is what the cell shows, and a number what it stores."""

    shown: str
    stored: str
    is_disguised_date: bool = False  # a date that shows as something else, such as 7-1


def reading(value: object, number_format: str) -> Reading:
    if isinstance(value, datetime.datetime):
        return _of_date(value, number_format)
    if isinstance(value, datetime.time):
        return Reading(value.isoformat("minutes"), value.isoformat("minutes"))
    if isinstance(value, bool) or not isinstance(value, int | float):
        text = "" if value is None else str(value)
        return Reading(text, text)
    tokens = _TOKEN.findall(number_format)
    if "%" in tokens:  # 100% is stored as 1, which is not what the user meant
        return Reading(f"{_plain(100 * value)}%", f"{_plain(100 * value)}%")
    return Reading(_shown(value, tokens), _plain(value))


def looks_like_date(text: str) -> bool:
    """Whether a spreadsheet may have made this of 1-3 or the like, and then saved it as text."""
    return bool(_DATE.fullmatch(text))


def _of_date(value: datetime.datetime, number_format: str) -> Reading:
    """A date reads as 2027-01-07, whatever it shows, since a day may be named by its date."""
    code = re.sub(r'"[^"]*"|\[[^]]*\]|\\|;.*', "", number_format).lower()
    if "h" in code and not re.search("[dy]", code):
        return reading(value.time(), "")
    text = str(value.date() if value.time() == datetime.time() else value)
    return Reading(text, text, is_disguised_date=not code.startswith("yyyy-mm-dd"))


def _plain(number: float) -> str:
    is_exact = isinstance(number, int) or abs(number) >= 10**_SIGNIFICANT
    return str(number) if is_exact else f"{number:.{_SIGNIFICANT}g}"


def _shown(number: float, tokens: list[str]) -> str:
    """Follow formats of digits and text, such as 0000, 0.00 and "R"000.

    Separators of thousands are left out, since they depend on the reader's country.
    """
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    is_fraction_or_power = {"/", "E", "e"} & set(tokens)
    if number < 0 or is_fraction_or_power or not set(_DIGITS) & set(tokens):
        return _plain(number)
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = tokens[:point], tokens[point + 1 :]
    places = sum(token in _DIGITS for token in after)
    whole, _, fraction = f"{number:.{places}f}".partition(".")
    whole = whole.lstrip("0").zfill(before.count("0")) or "0"
    fraction = fraction.rstrip("0").ljust(after.count("0"), "0")
    left = _filled(before[::-1], whole[::-1])[::-1]
    return "".join([*left, "." if fraction else "", *_filled(after, fraction)])


def _filled(tokens: list[str], digits: str) -> list[str]:
    """The tokens' text, with the digits in their places. Any left over follow the last place."""
    parts, rest, end = [], list(digits), 0
    for token in tokens:
        if token in _DIGITS:
            parts.append(rest.pop(0) if rest else "")
            end = len(parts)
        elif token[0] not in "[_*,":  # a colour, padding, or a separator of thousands
            parts.append(token.removeprefix("\\").strip('"'))
    return parts[:end] + rest + parts[end:]
