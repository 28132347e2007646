"""Scales for the axes, and ticks whose labels never touch."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from math import ceil, floor, log10

import numpy as np
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import FuncFormatter, Locator, MaxNLocator, NullLocator

_MOST_TICKS = 6
_CHARACTER, _SPACE, _LINE = 0.058, 0.08, 0.15  # inches, in and between the ticks' labels
_NEARLY_LINEAR = 8  # a logarithmic axis whose ends differ by less than this factor


def fit_values(axis: Axis, values: np.ndarray, span: float = 5) -> None:
    """Scale an axis: logarithmically, if the values differ by the factor `span`. 0 may occur."""
    axes, name = axis.axes, "x" if isinstance(axis, XAxis) else "y"
    set_scale = getattr(axes, f"set_{name}scale")
    finite = values[np.isfinite(values)]
    positive = finite[finite > 0]
    if not positive.size or finite.min() < 0 or positive.max() < span * positive.min():
        label_ticks(axis, whole=bool(np.all(finite % 1 == 0)))
    elif positive.size == finite.size:
        set_scale("log")
        label_ticks(axis)
    else:
        set_scale("symlog", linthresh=1, linscale=0.4)
        axes.set(**{f"{name}lim": (-0.3, 1.3 * positive.max())})
        decades = int(log10(max(positive.max(), 1))) + 1
        axis.set_ticks([0, *10.0 ** np.arange(decades)[:: -ceil(decades / 3)][::-1]])
        axis.set_major_formatter(FuncFormatter(_label))
        axis.set_minor_locator(NullLocator())


def leave_room(axis: Axis, share: float) -> None:
    """Extend an axis, so that this share of it is free at its upper end."""
    scale = axis.get_transform()
    low, high = scale.transform(axis.get_view_interval())
    end = scale.inverted().transform(np.array([low + (high - low) / (1 - share)]))[0]
    set_limits = axis.axes.set_xlim if isinstance(axis, XAxis) else axis.axes.set_ylim
    set_limits(axis.get_view_interval()[0], end)


def label_ticks(axis: Axis, *, whole: bool = False) -> None:
    """For an axis that is already linear or logarithmic."""
    axis.set_major_locator(_SpacedTicks(axis, whole))
    axis.set_major_formatter(FuncFormatter(_label))
    axis.set_minor_locator(NullLocator())


class _SpacedTicks(Locator):
    """As many round numbers as the axis has room to label."""

    def __init__(self, axis: Axis, whole: bool) -> None:
        self._axis, self._whole = axis, whole
        self._ticks = cache(self._choose)  # Matplotlib asks many times for each drawing

    def __call__(self) -> Sequence[float]:
        return self._ticks(*self._axis.get_view_interval())

    def _choose(self, low: float, high: float) -> list[float]:
        choices = [each[(low <= each) & (each <= high)] for each in self._choices(low, high)]
        choices += [each[[0, -1]] for each in choices if len(each) > 2]  # one tick gives no scale
        return max(filter(self._fit, choices), key=len, default=np.empty(0)).tolist()

    def _choices(self, low: float, high: float) -> Iterator[np.ndarray]:
        logarithmic = self._axis.get_scale() == "log"
        if not logarithmic or high < _NEARLY_LINEAR * low:
            for bins, fewest in ((5, 1 if self._whole and high - low < 2 else 2), (3, 1), (2, 1)):
                even = MaxNLocator(bins, steps=[1, 2, 5], integer=self._whole, min_n_ticks=fewest)
                yield np.asarray(even.tick_values(low, high))
        if logarithmic:
            decades = np.arange(floor(log10(low)), ceil(log10(high)) + 1)
            for steps in ([1, 2, 5], [1, 3]):
                yield np.outer(10.0**decades, steps).ravel()
            for stride in range(1, len(decades)):
                yield 10.0 ** decades[decades % stride == 0]

    def _fit(self, ticks: np.ndarray) -> bool:
        if len(ticks) > _MOST_TICKS:
            return False
        axis, across = self._axis, isinstance(self._axis, XAxis)
        box = axis.axes.bbox.transformed(axis.axes.figure.dpi_scale_trans.inverted())
        low, high, *places = axis.get_transform().transform([*axis.get_view_interval(), *ticks])
        gaps = np.diff(places) / (high - low) * (box.width if across else box.height)
        sizes = [_CHARACTER * len(_label(tick)) + _SPACE if across else _LINE for tick in ticks]
        return all(gap >= (a + b) / 2 for gap, (a, b) in zip(gaps, pairwise(sizes), strict=True))


def _label(value: float, _: object = None) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= max(size, 1e4) and len(f"{value / size:g}") <= 4:
            return f"{value / size:g}{suffix}"
    return f"{value:.10g}".replace("e-0", "e-").replace("-", "−")
