import numpy as np
from scipy import stats

from etp_exp.search.jit import kernel
from etp_exp.search.random import below, exponential, seeded, uniform


@kernel
def sample(rng, out):
    for i in range(out.shape[1]):
        out[0, i], out[1, i], out[2, i] = below(rng, 45), uniform(rng), exponential(rng)


def test_draws_follow_their_distributions_far_into_the_tail():
    out = np.zeros((3, 1_000_000))
    sample(seeded(np.random.default_rng(1)), out)
    assert stats.chisquare(np.bincount(out[0].astype(int), minlength=45)).pvalue > 0.001
    assert stats.kstest(out[1], "uniform").pvalue > 0.001
    for threshold in (0.1, 1, 4, 9):
        assert (
            stats.binomtest((out[2] > threshold).sum(), out.shape[1], np.exp(-threshold)).pvalue
            > 0.001
        )
