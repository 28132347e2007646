"""A Ray cluster of two nodes, each in namespaces of its own."""

import os
import shutil
import socket
import sys

import pytest

from etp_exp.cli import main
from etp_exp.errors import InputError
from etp_exp.experiment.cluster import ray_node
from etp_exp.experiment.cluster.ray import Cluster


@pytest.mark.system
def test_a_grid_outlives_a_node_of_another_kind_that_shares_no_files(lab, hosts, monkeypatch):
    alpha, beta = hosts(2)
    monkeypatch.setenv("RAY_AUTH_TOKEN", "a secret of the test's")
    monkeypatch.setenv("RAY_health_check_period_ms", "1000")
    beta.do("mount", "--bind", lab.write("cpuinfo", "model name: Z80\n"), "/proc/cpuinfo")
    beta.do("mount", "-t", "tmpfs", "tmpfs", lab.folder)
    for host, seconds in ((alpha, "200"), (beta, "300")):
        host.do(sys.executable, "-m", "etp_exp", "calibrate", "--seconds", seconds)
        host.do("touch", "hold-1", "hold-2", "hold-3")

    def seeds_on(host):
        return [line[0] for line in host.do("sh", "-c", "cat visits || true").splitlines()]

    lab.start("node", "alpha:6380", "--head", "--cpus=1", through=alpha.enter, log="alpha.log")
    lab.wait_for(lambda: ":6380" in alpha.do("ss", "--listening", "--tcp", "--numeric"))
    lab.start("node", "alpha:6380", "--cpus=1", through=beta.enter, log="beta.log")
    grid = [*lab.TRIAL, "seeds=4", "budget.itc=1", "address=alpha:6380", "mlflow=false"]
    driver = lab.start(*grid, through=alpha.enter)
    lab.wait_for(lambda: seeds_on(alpha) and seeds_on(beta))
    beta.do("rm", "hold-1", "hold-2")
    lab.wait_for(lambda: "3" in seeds_on(beta))
    beta.switch_off()
    alpha.do("rm", "hold-1", "hold-2", "hold-3")
    assert "lost a worker on beta" in lab.finish(driver)

    where = [(r.provenance.cpu == "Z80", r.budget.seconds) for r in lab.records()]
    assert sorted(where[:2]) == [(False, 200), (True, 300)]
    assert where[2:] == [(False, 200)] * 2
    assert len(lab.visits()) == 3

    monkeypatch.setenv("RAY_AUTH_TOKEN", "a mistyped secret")
    assert "cannot join" in lab.finish(lab.start(*grid, "seeds=5", through=alpha.enter), 2)


def test_an_address_at_which_nobody_listens_is_bad_input(lab, capsys):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        assert lab.run(f"address=127.0.0.1:{reserved.getsockname()[1]}", "mlflow=false") == 2
    assert "no Ray cluster answers" in capsys.readouterr().err


@pytest.mark.parametrize(("address", "message"), [("localhost:6380", "TOKEN"), ("6380", "PORT")])
def test_a_node_needs_a_token_and_an_address(lab, capsys, address, message):
    assert main(["node", address, "--head"]) == 2
    assert message in capsys.readouterr().err


def test_a_working_folder_that_ray_cannot_name_is_refused(tmp_path, monkeypatch):
    (folder := tmp_path / os.fsdecode(b"caf\xe9")).mkdir()
    monkeypatch.chdir(folder)
    with pytest.raises(InputError, match="UTF-8"):
        Cluster(None, 1)


def test_only_a_node_of_a_cluster_tells_ray_to_allow_several_as_macos_needs(lab, monkeypatch):
    monkeypatch.setattr(ray_node, "start_module", lambda *_, env, scratch, **__: (env, scratch))
    for options, allowed in ((["--head"], "1"), (None, None)):
        env, scratch = ray_node.start_node(1, options)
        shutil.rmtree(scratch)
        assert env.get("RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER") == allowed
