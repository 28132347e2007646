"""Each algorithm's colour, which is the same in every plot, on the page and in MLflow."""

import colorsys
import zlib
from collections.abc import Sequence

COLOURS = (
    # Okabe and Ito's, without the yellow that is lost on white.
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"),
    # Purple, olive, wine, grey and brown, which differ from those in lightness or hue.
    *("#7B3FC4", "#999933", "#882255", "#8C8C8C", "#7A4B12"),
)

# The built-in methods that are most often compared, in the order of the colours.
_USUAL = ("auto", "e2sa", "sa", "cutoff_sa", "hc_sa", "egd", "megd", "tssp_sar", "hsa", "cpsat_sa")


def colours_of(names: Sequence[str]) -> list[str]:
    """A colour for each of a report's algorithms.

    The colour follows from the name, so an algorithm keeps it from one grid to the next. Where two
    names of one report would share a colour, the one that is later in the alphabet takes the next
    free one. The usual built-in methods never give way. Once all are taken, a name gets a hue
    of its own.
    """
    wanted = list(map(_own_colour, names))
    order = sorted(range(len(names)), key=lambda at: (names[at] not in _USUAL, names[at]))
    given: dict[int, int] = {}
    for at in order:
        if wanted[at] not in given.values():
            given[at] = wanted[at]
    for at in order:
        if at not in given and len(given) < len(COLOURS):
            following = ((wanted[at] + step) % len(COLOURS) for step in range(len(COLOURS)))
            given[at] = next(colour for colour in following if colour not in given.values())
    return [COLOURS[given[at]] if at in given else _own_hue(name) for at, name in enumerate(names)]


def _own_colour(name: str) -> int:
    if name in _USUAL:
        return _USUAL.index(name)
    return _number(name) % len(COLOURS)


def _own_hue(name: str) -> str:
    shade, degrees = divmod(_number(name) % 1080, 360)
    shares = colorsys.hls_to_rgb(degrees / 360, (0.25, 0.35, 0.45)[shade], 0.7)
    return "#" + "".join(f"{round(255 * share):02X}" for share in shares)


def _number(name: str) -> int:
    return zlib.crc32(name.encode(errors="replace"))
