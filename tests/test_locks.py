import errno
import fcntl
import threading

import pytest

from etp_exp import locks
from etp_exp.locks import Lock


@pytest.mark.parametrize("refusal", [None, errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_second_holder_says_that_it_waits_with_or_without_flock(tmp_path, monkeypatch, refusal):
    def flock(*_):
        raise OSError(refusal, "no locks here")

    if refusal:
        monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr(locks, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(locks, "_POLL_SECONDS", 0.01)
    assert locks.has_flock(tmp_path) == (refusal is None)
    order, waits = [], threading.Event()

    def second():
        with Lock(tmp_path / "new/lock", say=lambda _: waits.set()):
            order.append("second")

    thread = threading.Thread(target=second)
    with Lock(tmp_path / "new/lock"):
        thread.start()
        assert waits.wait(60)
        order.append("first")
    thread.join()
    assert order == ["first", "second"]
