import sys

from etp_exp.experiment.planning import sources

FILES = {
    "mine/late.py": "import json, numpy, etp_exp.problem\nfrom . import near\ndef f(): import far",
    "mine/near.py": "from mine.deep.er import name",
    "mine/deep/__init__.py": "",
    "mine/deep/er.py": "name = 1",
    "far.py": "",
}


def test_a_stages_sources_are_the_users_modules_that_it_imports(lab):
    for name, text in (FILES | {"mine/unused.py": ""}).items():
        lab.write(f"code/{name}", text)
    sys.path.append(str(lab.folder / "code"))
    found = sources.of_module("mine.late", installed=True)
    assert {name: source.text.decode() for name, source in found.items()} == FILES

    sources.install(found, lab.folder / "copy")
    assert not (lab.folder / "copy").exists()
    lab.write("code/far.py", "edited = True")
    sources.install(found, lab.folder / "copy")
    assert sys.path[0] == str(lab.folder / "copy")
    assert (lab.folder / "copy/far.py").read_text() == ""

    lab.forget_modules()
    sys.path.pop(0)
    assert sources.of_module("mine.late", installed=True) != found
