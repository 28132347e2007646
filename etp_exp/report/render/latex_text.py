"""Any text as LaTeX source that pdflatex prints as that text."""

import re
import unicodedata
from functools import cache, lru_cache

_COMMANDS = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    **{char: f"{{{char}}}" for char in "[]*"},  # a row's end would take them as its arguments
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"{\ttfamily\char34}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "∝": r"$\propto$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "∞": r"$\infty$",
    "†": r"\dag{}",
    "‡": r"\ddag{}",
    "§": r"\S{}",
    "¶": r"\P{}",
    "→": r"$\rightarrow$",
    "…": r"\dots{}",
    "\N{LEFT SINGLE QUOTATION MARK}": "`",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "“": "``",
    "”": "''",
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
for _name in _GREEK.split():
    _case = "SMALL" if _name.islower() else "CAPITAL"
    _letter = unicodedata.lookup(f"GREEK {_case} LETTER {_name.replace('mbda', 'mda')}")
    _COMMANDS[_letter] = f"$\\{_name}$"

_LAST_LATIN = "ž"
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧ"


@lru_cache(2**16)
def escape(text: str) -> str:
    words = unicodedata.normalize("NFC", re.sub(r"\s+", " ", text))
    parts = re.split(r"(?<=([-,']))(?=\1)", words)[::2]  # apart, these form no ligature
    return "{}".join("".join(map(_character, part)) for part in parts)


@cache
def _character(char: str) -> str:
    """A letter that pdflatex lacks loses its accents or, failing that, shows as its code point."""
    if char in _COMMANDS:
        return _COMMANDS[char]
    for form in (char, unicodedata.normalize("NFD", char)[0]):
        if form <= _LAST_LATIN and form.isprintable() and form not in _NOT_IN_T1:
            return _COMMANDS.get(form, form)
    return f"{{[}}U+{ord(char):04X}{{]}}"
