import pickle

from etp_exp.kit import kernel
from etp_exp.solver.pickling import dumps


@kernel
def in_a_module(x):
    return x + 1


def test_a_notebooks_kernel_is_copied_and_a_modules_is_not():
    scope = {"__name__": "__main__", "kernel": kernel, "STEP": 5}
    exec("@kernel\ndef in_a_cell(x):\n    return x + STEP", scope)
    assert b"in_a_cell" in (data := dumps(scope["in_a_cell"])) and b"STEP" in data
    assert pickle.loads(data)(1) == 6
    assert len(dumps(in_a_module)) < 200 and pickle.loads(dumps(in_a_module)) is in_a_module
