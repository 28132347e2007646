"""A file's name may hold any bytes."""

import os

from etp_exp.report import load_runs, write_report


def test_an_instance_whose_name_is_not_utf8_reaches_the_report(lab, without_ray, capsys):
    (lab.folder / "instances/two.tim").rename(lab.folder / os.fsdecode(b"instances/caf\xe9.tim"))
    assert lab.run("instances=[caf*]", "mlflow=false", "report.plots=[]") == 0
    assert r"toy on tiny/caf\xe9, seed 2" in capsys.readouterr().out
    assert set(load_runs(lab.output)["instance"]) == {r"caf\xe9"}
    assert "xe9" in (write_report([lab.output]) / "index.html").read_text()
