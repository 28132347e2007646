from tests.experiment.conftest import lab, without_ray  # noqa: F401
