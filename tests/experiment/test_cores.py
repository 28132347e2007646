"""Counting and claiming cores, on a made-up machine of three cores with two threads each."""

import os

import pytest

from etp_exp.experiment import cores, machine


@pytest.fixture
def write(lab, monkeypatch):
    monkeypatch.setattr(cores, "_ROOT", lab.folder)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(6)), raising=False)
    for cpu in range(6):
        folder = f"sys/devices/system/cpu/cpu{cpu}/topology"
        lab.write(f"{folder}/thread_siblings_list", f"{cpu % 3},{cpu % 3 + 3}\n")
    return lab.write


@pytest.mark.parametrize(
    ("member", "folder", "quota", "expected"),
    [
        ("0::/", "", "200000", 2),
        ("0::/user/job", "user", "150000", 1),
        ("0::/user/job", "user/job", "max", 3),
        ("3:cpu,cpuacct:/docker/a", "cpu,cpuacct", "200000", 2),
        ("3:cpuacct,cpu:/user/job", "cpu/user/job", "50000", 1),
        ("3:cpu:/user/job", "cpu/other", "100000", 3),
        ("3:cpu:/", "cpu", "-1", 3),
    ],
)
def test_a_quota_of_our_cgroup_or_one_above_it_counts(write, member, folder, quota, expected):
    write("proc/self/cgroup", f"4:memory:/other\n{member}\n")
    if member.startswith("0"):
        write(f"sys/fs/cgroup/{folder}/cpu.max", f"{quota} 100000\n")
    else:
        write(f"sys/fs/cgroup/{folder}/cpu.cfs_quota_us", f"{quota}\n")
        write(f"sys/fs/cgroup/{folder}/cpu.cfs_period_us", "100000\n")
    assert machine.physical_cores() == expected
    assert cores.are_all_ours(3) == (expected == 3)


def test_cores_are_not_ours_if_some_are_left_or_slurm_has_not_bound_the_job(write, monkeypatch):
    assert [cores.are_all_ours(workers) for workers in (2, 3, 4)] == [False, True, False]
    monkeypatch.setenv("SLURM_CPUS_ON_NODE", "4")
    monkeypatch.setenv("ETP_CORES", "2")
    assert machine.physical_cores() == 2
    assert not cores.are_all_ours(2) and not cores.are_all_ours(3)


def test_each_worker_gets_a_whole_core_of_its_own_while_there_is_one(write, monkeypatch):
    pinned = {}
    monkeypatch.setattr(os, "sched_setaffinity", pinned.__setitem__, raising=False)
    claims = [cores.Claim() for _ in range(4)]
    for pid, claim in enumerate(claims):
        cores.pin(pid, [claim.threads()])
    assert pinned == {0: {0, 3}, 1: {1, 4}, 2: {2, 5}}
    claims[1]._lock.close()  # as when its worker dies
    cores.pin(3, [claims[3].threads()])
    cores.pin(4, [claims[0].threads(), claims[2].threads()])
    assert (pinned[3], pinned[4]) == ({1, 4}, {0, 3, 2, 5})
