"""The API reference is built from these docstrings."""

import inspect
from importlib import import_module

import pytest

from tests.interface.public import MODULES

PUBLIC = {
    f"{module}.{name}": getattr(import_module(module), name)
    for module in MODULES
    for name in import_module(module).__all__
}
RAISE_NOTHING = (
    "search",
    "compiled",
    "solver.cooling",
    "solver.phases",
    "formats.week",
    "errors",
    "xhstt.search",
    "itc2019.search",
)
FUNCTIONS = [name for name, item in PUBLIC.items() if inspect.isfunction(item)]


def test_every_public_class_has_a_docstring_of_its_own():
    classes = [item for item in PUBLIC.values() if inspect.isclass(item)]
    classes = [item for item in classes if item.__module__.startswith("etp_exp")]
    assert [c for c in classes if not c.__doc__ or c.__doc__.startswith(f"{c.__name__}(")] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_documents_its_parameters_and_what_it_returns(name):
    text, signature = inspect.getdoc(PUBLIC[name]), inspect.signature(PUBLIC[name])
    assert [parameter for parameter in signature.parameters if f"{parameter}:" not in text] == []
    assert "Returns:" in text or "Yields:" in text or signature.return_annotation is None
    assert "Example:" in text
    if not PUBLIC[name].__module__.removeprefix("etp_exp.").startswith(RAISE_NOTHING):
        assert "Raises:" in text or name.endswith(".added")
