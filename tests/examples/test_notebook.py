"""The example notebook in a real kernel: with Ray twice, MLflow and the report."""

import nbformat
from nbclient import NotebookClient

from etp_exp.records import read_records


def test_the_notebook_runs_its_own_stage_on_ray_twice(user):
    user.copy("notebook")
    notebook = nbformat.read(user.folder / "study.ipynb", as_version=4)
    environment = user.environment | {"IPYTHONDIR": str(user.folder / "ipython")}
    client = NotebookClient(notebook, timeout=600, resources={"metadata": {"path": user.folder}})
    client.execute(env=environment)
    nbformat.write(notebook, user.folder / "executed.ipynb")  # to look at, if the test fails

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(output.get("text", "") for output in outputs)
    assert "10 done before, 10 to run" in printed and "stale" not in printed
    assert "widgets" not in printed
    shown = [output.get("data", {}) for output in outputs]
    assert sum("image/png" in data for data in shown) == 2
    assert any(data.get("text/plain", "").startswith("feasible, cost") for data in shown)
    records = list(read_records(user.folder / "results/study"))
    assert len(records) == 20 and all(record.outcome.feasible for record in records)
    assert sum("seed" in run.data.params for run in user.tracked("study")) == 20
