"""Downloads, against a server of our own on loopback."""

import hashlib
import os
import socket
import ssl
import subprocess
import time
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread
from types import SimpleNamespace

import pytest
from urllib3.util import retry

from etp_exp.cli import main
from etp_exp.datasets import catalogue, download
from etp_exp.datasets.generators import generate
from etp_exp.formats import content_hash


class Site(SimpleHTTPRequestHandler):
    """Answers with each of the server's `faults` in turn, and then with the file."""

    def do_GET(self):
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault is None:
            super().do_GET()
        elif isinstance(fault, int):
            self.send_response(fault)
            if fault == 429:
                self.send_header("Retry-After", "7")
            self.end_headers()
        elif fault != "silence":
            self.send_response(200)
            self.send_header("Content-Length", 99 if fault == "half" else len(fault))
            self.end_headers()
            self.wfile.write(fault.encode())

    def do_CONNECT(self):
        """As a proxy that wants a login."""
        self.send_error(407)


@pytest.fixture
def faults():
    return []


@pytest.fixture
def pauses(monkeypatch):
    """The seconds that urllib3 would have waited."""
    waited = []
    monkeypatch.setattr(retry, "time", SimpleNamespace(sleep=waited.append, time=time.time))
    return waited


@pytest.fixture
def server(tmp_path, faults):
    with HTTPServer(("127.0.0.1", 0), partial(Site, directory=tmp_path / "site")) as server:
        server.faults = faults
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def published(tmp_path, monkeypatch, server, pauses):
    """Serve a one-file stand-in for the Socha dataset, and give that file."""
    file, _ = generate("tim", tmp_path / "site" / "owner" / "repo" / "abc" / "one", events=5)
    sha256 = hashlib.sha256(file.read_bytes()).hexdigest()
    source = catalogue.Source(
        "socha", "one.tim", "owner/repo", "abc", "one.tim", sha256, content_hash(file)
    )
    monkeypatch.setattr(catalogue, "HOST", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setattr(catalogue, "sources", lambda: (source,))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("ETP_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return file


def test_fetch_downloads_what_is_missing_and_only_that(published, tmp_path, capsys):
    assert main(["fetch"]) == 0
    assert (tmp_path / "data" / "socha" / "one.tim").read_bytes() == published.read_bytes()
    assert "[1/1] downloading socha/one.tim" in capsys.readouterr().err
    published.unlink()
    assert main(["fetch", "socha"]) == 0


@pytest.mark.parametrize("umask", [0o002, 0o022, 0o077])
def test_files_and_folders_get_the_modes_of_the_umask(published, tmp_path, umask):
    before = os.umask(umask)
    try:
        assert main(["fetch"]) == 0
    finally:
        os.umask(before)
    modes = [
        (tmp_path / path).stat().st_mode for path in ("data", "data/socha", "data/socha/one.tim")
    ]
    assert [mode & 0o777 for mode in modes] == [0o777 & ~umask, 0o777 & ~umask, 0o666 & ~umask]


@pytest.mark.parametrize("fault", [503, 429, "silence", "half"])
def test_a_fault_that_may_pass_gets_three_more_tries(published, tmp_path, faults, fault):
    faults += [fault] * 7
    assert main(["fetch"]) == 2
    assert len(faults) == 3
    assert main(["fetch"]) == 0
    assert (tmp_path / "data" / "socha" / "one.tim").read_bytes() == published.read_bytes()


def test_the_servers_retry_after_is_honoured(published, faults, pauses):
    faults.append(429)
    assert main(["fetch"]) == 0
    assert pauses == [7]


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_proxy_that_wants_a_login_is_named(published, faults, monkeypatch, capsys, scheme):
    faults.append(407)
    monkeypatch.setenv(f"{scheme}_proxy", catalogue.HOST)
    monkeypatch.setenv("no_proxy", "none.invalid")
    monkeypatch.setattr(catalogue, "HOST", catalogue.HOST.replace("http", scheme))
    assert main(["fetch"]) == 2
    message = capsys.readouterr().err
    assert "the proxy answered 407" in message and "offline" not in message


def test_an_unknown_certificate_is_named_and_can_be_trusted(
    published, server, program, tmp_path, monkeypatch, capsys
):
    certificate, key = tmp_path / "certificate.pem", tmp_path / "key.pem"
    words = "req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(
        [program("openssl"), *words.split(), "-keyout", key, "-out", certificate], check=True
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    accept = server.socket.accept
    server.get_request = lambda: (context.wrap_socket(accept()[0], server_side=True), ("", 0))
    monkeypatch.setattr(catalogue, "HOST", catalogue.HOST.replace("http", "https"))
    assert main(["fetch"]) == 2
    message = capsys.readouterr().err
    assert "certificate is not trusted" in message and "offline" not in message
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
    assert main(["fetch"]) == 0


def test_a_refusal_is_not_tried_again(published, faults):
    faults.append(404)
    assert main(["fetch"]) == 2


def test_another_users_private_file_sends_downloads_to_the_cache(published, tmp_path, monkeypatch):
    assert main(["fetch"]) == 0
    theirs, access = tmp_path / "data" / "socha" / "one.tim", os.access
    monkeypatch.setattr(os, "access", lambda *asked: asked != (theirs, os.R_OK) and access(*asked))
    assert main(["fetch"]) == 0
    assert (tmp_path / "cache" / "etp_exp" / "data" / "socha" / "one.tim").exists()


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
    assert not list(tmp_path.glob("data/socha/*"))


def test_offline_the_message_says_what_is_missing_and_what_to_do(published, monkeypatch, capsys):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setattr(catalogue, "HOST", f"http://127.0.0.1:{closed.getsockname()[1]}")
        assert main(["fetch"]) == 2
    message = capsys.readouterr().err
    for part in ("offline", "lacks 1 file: one.tim", "/owner/repo/abc/one.tim", "set ETP_DATA"):
        assert part in message
