from dataclasses import replace
from itertools import cycle
from pathlib import Path

import pytest

import etp_exp
from etp_exp.itc2019.generator import Sizes, generate


@pytest.fixture(scope="session")
def cases():
    """A small made-up instance with all 19 types of distribution, and six random timetables."""
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def every_type(cases):
    return etp_exp.read(cases / "every-type.xml")


def _required(problem):
    rules = [r._replace(required=n % 3 > 0) for n, r in enumerate(problem.distributions)]
    return replace(problem, distributions=(*rules, *rules[::5]))


def _odd(problem):
    """32 weeks, lengths of 0 and -2, limits of 0, and a subpart with two kinds of parent."""

    def odd_times(times):
        lengths = cycle((10, 0, 22, -2, 40))
        return {t._replace(weeks=t.weeks << 27, length=next(lengths)): p for t, p in times.items()}

    classes = [c._replace(times=odd_times(c.times)) for c in problem.classes]
    classes[1], classes[2] = classes[1]._replace(limit=0), classes[2]._replace(limit=1)
    classes[5] = classes[5]._replace(parent=None)
    return replace(problem, weeks=32, classes=tuple(classes))


@pytest.fixture(scope="session", params=["soft", "required", "odd", "generated"])
def variant(request, every_type):
    """Instances with all 19 types, parents, and courses of several configurations."""
    if request.param == "generated":
        return generate("generated", Sizes(classes=50, students=25), 1)[0]
    return {"soft": every_type, "required": _required(every_type), "odd": _odd(every_type)}[
        request.param
    ]
