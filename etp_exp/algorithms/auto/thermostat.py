"""Steer the temperature by the overlap, so that the time is spent where the events settle.

That range of temperature is narrow, differs between problems, and moves with the budget. No fixed
schedule finds it.
"""

import math

from etp_exp.algorithms.auto.overlap import OverlapMeter
from etp_exp.algorithms.auto.settings import PostEnrolmentSettings

_READINGS = 80  # of the overlap, in a whole cooling
_MOST_ERROR = 3  # in the logarithm of the odds
_HEADROOM = 1.2  # the temperature never rises above this multiple of the first


class Thermostat:
    """The `temperature` of one cooling, which follows what the meter reads.

    The wanted overlap rises evenly with the cooling's progress. The temperature falls while the
    overlap is below it, and rises, more slowly, while the overlap is above it.

    Args:
        meter: Of the search.
        base: The overlap that even a random walk has. It counts as 0.
        first: The first temperature.
        coldest: The lowest that it may reach.
        settings: The wanted overlaps, and how fast they are followed.
    """

    def __init__(
        self,
        meter: OverlapMeter,
        base: float,
        first: float,
        coldest: float,
        settings: PostEnrolmentSettings,
    ) -> None:
        self._meter, self._base, self._settings = meter, base, settings
        self._coldest, self._hottest = coldest, _HEADROOM * first
        self.temperature = first
        self._temperatures = [first]
        self._overlaps: list[float] = []
        self._last_reading = self._last_thaw = 0.0  # as progress
        meter.read()

    def watch(self, progress: float) -> float | None:
        """Read the overlap, if a reading is due."""
        if progress - self._last_reading < 1 / _READINGS:
            return None
        overlap = (self._meter.read() - self._base) / (1 - self._base)
        self._temperatures.append(self.temperature)
        self._overlaps.append(overlap)
        self._last_reading = progress
        return overlap

    def steer(self, progress: float) -> None:
        """Read the overlap, if a reading is due, and change the temperature by it."""
        settings, elapsed = self._settings, progress - self._last_reading
        overlap = self.watch(progress)
        if overlap is None:
            return
        if overlap < settings.last_overlap:
            self._last_thaw = progress
        rise = settings.last_overlap - settings.first_overlap
        error = _log_odds(settings.first_overlap + rise * progress) - _log_odds(overlap)
        error = min(max(error, -_MOST_ERROR), _MOST_ERROR)
        speed = settings.cooling_speed if error > 0 else settings.heating_speed
        steered = self.temperature * math.exp(-speed * error * elapsed)
        self.temperature = max(min(steered, self._hottest), self._coldest)

    @property
    def frozen(self) -> bool:
        """Whether the overlap has long been as high as it should be only at the end."""
        return self._last_reading - self._last_thaw > self._settings.patience

    @property
    def onset(self) -> float:
        """The temperature at which the events began to settle. The next cooling starts there."""
        molten = sum(overlap < self._settings.first_overlap for overlap in self._overlaps)
        return sorted(self._temperatures, reverse=True)[molten]


def _log_odds(overlap: float) -> float:
    share = min(max(overlap, 0.01), 0.99)
    return math.log(share / (1 - share))
