"""Downloads, against a server of our own on loopback."""

import hashlib
import socket
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread

import pytest

from etp_exp.cli import main
from etp_exp.datasets import catalogue, download
from etp_exp.datasets.generators import generate
from etp_exp.formats import content_hash


@pytest.fixture
def published(tmp_path, monkeypatch):
    """Serve a one-file stand-in for the Socha dataset, and give that file."""
    file, _ = generate("tim", tmp_path / "site" / "owner" / "repo" / "abc" / "one", events=5)
    sha256 = hashlib.sha256(file.read_bytes()).hexdigest()
    source = catalogue.Source(
        "socha", "one.tim", "owner/repo", "abc", "one.tim", sha256, content_hash(file)
    )
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "site")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setattr(catalogue, "HOST", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setattr(catalogue, "sources", lambda: (source,))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("ETP_DATA", str(tmp_path / "data"))
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
        yield file
        server.shutdown()


def test_fetch_downloads_what_is_missing_and_only_that(published, tmp_path, capsys):
    assert main(["fetch"]) == 0
    assert (tmp_path / "data" / "socha" / "one.tim").read_bytes() == published.read_bytes()
    assert "[1/1] downloading socha/one.tim" in capsys.readouterr().err
    published.unlink()
    assert main(["fetch", "socha"]) == 0


def test_a_read_only_data_folder_sends_downloads_to_the_cache(published, tmp_path, monkeypatch):
    monkeypatch.setattr(download, "_writable", lambda folder: False)
    assert main(["fetch"]) == 0
    assert (tmp_path / "cache" / "etp_exp" / "data" / "socha" / "one.tim").exists()
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(("fault", "cause"), [("changed", "checksum"), ("gone", "answered 404")])
def test_a_bad_download_leaves_no_file(published, tmp_path, capsys, fault, cause):
    published.write_text("something else")
    if fault == "gone":
        published.unlink()
    assert main(["fetch"]) == 2
    assert cause in capsys.readouterr().err
    assert not list((tmp_path / "data" / "socha").iterdir())


def test_offline_the_message_says_what_is_missing_and_what_to_do(published, monkeypatch, capsys):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setattr(catalogue, "HOST", f"http://127.0.0.1:{closed.getsockname()[1]}")
        assert main(["fetch"]) == 2
    message = capsys.readouterr().err
    for part in ("offline", "lacks 1 file: one.tim", "/owner/repo/abc/one.tim", "set ETP_DATA"):
        assert part in message
