"""The whole path on a real Ray, as a user starts it."""

import csv
import ipaddress
import re

import pytest

from etp_exp.formats import read, read_timetable
from etp_exp.problem import check

ADDRESS = re.compile(r'inet_addr\("(.*?)"\)|inet_pton\(AF_INET6, "(.*?)"')


def is_loopback(text):
    address = ipaddress.ip_address(text)
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


@pytest.mark.system
def test_a_whole_grid_touches_only_loopback(lab, hosts, program, monkeypatch):
    monkeypatch.delenv("MLFLOW_TRACKING_URI")
    for name in ("MLFLOW_DISABLE_TELEMETRY", "CI", "PYTEST_CURRENT_TEST"):  # each silences MLflow
        monkeypatch.delenv(name, raising=False)
    (host,) = hosts(1)
    strace = [program("strace"), "-f", "--seccomp-bpf", "-e", "trace=connect,bind", "-o", "trace"]
    driver = lab.start(*lab.TRIAL, "instances=[one,two]", "workers=2", through=host.enter + strace)
    assert "MLflow: " in lab.finish(driver)

    trace = (lab.folder / "trace").read_text()
    addresses = {four or six for four, six in ADDRESS.findall(trace)}
    assert addresses and all(map(is_loopback, addresses)), addresses


def test_a_grid_runs_through_ray_and_mlflow_to_its_report(lab):
    log = lab.finish(lab.start(*lab.TRIAL, "instances=[one,two]", "workers=2", "report.plots=[]"))
    assert log.index("= 4 runs") < log.index("[1/4]") < log.index("4 done, 0 failed, 0 missing")
    with (lab.output / "runs.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == len(lab.tracked()) == 4
    for row in rows:
        problem = read(lab.folder / "instances" / f"{row['instance']}.tim")
        timetable = read_timetable(problem, lab.output / row["solution"])
        assert check(problem, timetable).cost == int(row["cost"]) > 0
    assert (lab.output / "report" / "index.html").exists()
    assert not (lab.folder / "outputs").exists()
