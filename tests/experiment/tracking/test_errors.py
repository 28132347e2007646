"""A store that is damaged, or that refuses us, gets a message that says what to do."""

import re
import shutil
import subprocess
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from etp_exp.cli import main
from etp_exp.experiment.tracking.mirror import Mirror


def overwrite(file, start, end):
    with file.open("r+b") as stream:
        stream.seek(start)
        stream.write(b"x" * (end - start))


@pytest.mark.parametrize("damage", ["header", "last page", "cut short"])
def test_a_damaged_store_is_kept_and_the_advice_rebuilds_it(
    study, store, empty_database, capsys, damage
):
    study.track()
    size = store.stat().st_size
    if damage == "cut short":
        store.write_bytes(store.read_bytes()[: size // 2])
    else:
        overwrite(store, *((0, 100) if damage == "header" else (size - 4096, size)))
    before = store.read_bytes()
    assert main(["track", "results"]) == 1
    move, track = re.findall("`(.*?)`", capsys.readouterr().err)
    assert main(["report", "--mlflow", "nothing of that name"]) == 2
    assert store.read_bytes() == before
    subprocess.run(move, shell=True, check=True)
    assert not store.exists()
    shutil.copy(empty_database, store)  # which only saves time
    assert main(track.split()[1:]) == 0
    assert study.costs() == [10, None]


@pytest.mark.system
def test_a_store_whose_creation_was_cut_short_is_created_anew(lab):
    from sqlalchemy import Engine, event

    def strike(connection, cursor, statement, *_):
        """Once a migration has changed the schema, and before it is noted as done."""
        if statement.lstrip().startswith("ALTER TABLE"):
            raise KeyboardInterrupt

    file = lab.write("mlflow.db")
    event.listen(Engine, "after_cursor_execute", strike)
    try:
        with pytest.raises(KeyboardInterrupt):
            Mirror(lab.output, "trial")
    finally:
        event.remove(Engine, "after_cursor_execute", strike)
    assert file.read_bytes() == b""
    assert list(lab.folder.glob(".mlflow.db*"))

    lab.write("mlflow.db-journal", "of a database that has been deleted")
    assert Mirror(lab.output, "trial").unlogged() == []
    assert {path.name for path in lab.folder.glob("*mlflow.db*")} <= {"mlflow.db", "mlflow.db.lock"}


def test_sqlite_is_refused_where_files_cannot_be_locked(study, monkeypatch, capsys):
    monkeypatch.setattr("etp_exp.experiment.tracking.sqlite.has_flock", lambda folder: False)
    assert main(["track", "results"]) == 1
    assert "point MLFLOW_TRACKING_URI at" in capsys.readouterr().err


class Guarded(BaseHTTPRequestHandler):
    """As MLflow's basic authentication answers a user who may only read the experiment."""

    def do_GET(self):
        found = b'{"experiment": {"experiment_id": "1", "lifecycle_stage": "active"}}'
        self.answer(200, found)

    def do_POST(self):
        self.answer(403, b"Permission denied")

    def answer(self, status, body):
        if "Authorization" not in self.headers:
            status, body = 401, b"You are not authenticated."
        self.send_response(status)
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)


@pytest.mark.parametrize(
    ("login", "advice"),
    [("", "set MLFLOW_TRACKING_USERNAME"), ("bob:secret@", "`etp-exp track results --name NEW`")],
)
def test_a_server_that_refuses_us_is_explained(study, monkeypatch, capsys, login, advice):
    with HTTPServer(("127.0.0.1", 0), Guarded) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://{login}127.0.0.1:{server.server_port}")
        assert main(["track", "results"]) == 1
        server.shutdown()
    message = capsys.readouterr().err
    assert advice in message
    assert "secret" not in message
