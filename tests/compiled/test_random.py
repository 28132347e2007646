import numpy as np
import pytest
from scipy import stats

from etp_exp.compiled.jit import kernel
from etp_exp.compiled.random import below, exponential, seeded, uniform


@kernel
def sample(rng, out):
    for i in range(out.shape[1]):
        out[0, i], out[1, i], out[2, i] = below(rng, 45), uniform(rng), exponential(rng)


def test_draws_follow_their_distributions_far_into_the_tail():
    out = np.zeros((3, 1_000_000))
    sample(seeded(np.random.default_rng(1)), out)
    assert stats.chisquare(np.bincount(out[0].astype(int), minlength=45)).pvalue > 0.001
    assert stats.kstest(out[1], "uniform").pvalue > 0.001
    for threshold, tolerance in ((0.1, 0.003), (1, 0.01), (4, 0.03), (9, 0.3)):
        assert (out[2] > threshold).mean() == pytest.approx(np.exp(-threshold), rel=tolerance)
