from etp_exp import waiting


def test_a_quick_loop_shows_nothing_and_a_slow_one_its_count(monkeypatch, capsys):
    assert list(waiting.with_progress("abc", "reading")) == list("abc")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(waiting, "_PATIENCE_SECONDS", -1)
    assert list(waiting.with_progress("abc", "reading")) == list("abc")
    assert capsys.readouterr().err == "reading: 1 of 3\n"
