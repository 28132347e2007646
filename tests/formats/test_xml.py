import pytest

from etp_exp.errors import InputError
from etp_exp.formats import xml
from etp_exp.formats.xml import XmlDocument


def saved(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "a.xml"
    path.write_bytes(text.encode(encoding))
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "iso-8859-1"])
@pytest.mark.parametrize("before", [3, 70_000])
def test_an_error_gives_the_file_line_id_and_cause(tmp_path, encoding, before):
    head = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?><a>\n'
    text = head + "<b/>\n" * before + '<b id="é">\n<!-- x -->\n<c n="x"/>\n\n</b>\n</a>'
    document = XmlDocument.read(saved(tmp_path, text, encoding), "a")
    message = rf"a.xml, line {before + 4}: <c> in <b> 'é': n must be a whole number .* not 'x'"
    with pytest.raises(InputError, match=message):
        document.integer(document.root.find("b/c"), "n")


def test_a_doctype_is_not_loaded(tmp_path):
    (tmp_path / "a.dtd").write_text("this is no DTD, so loading it would fail")
    text = f'<!DOCTYPE a SYSTEM "{tmp_path}/a.dtd"><a n="&lt;"/>'
    assert XmlDocument.read(saved(tmp_path, text), "a").root.get("n") == "<"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "declares entities"),
        ('<!DOCTYPE a [<!ENTITY e SYSTEM "b.txt">]><a>&e;</a>', "declares entities"),
        ('<!DOCTYPE a SYSTEM "a.dtd">\n<a n="&e;"/>', "line 2: not valid XML: Entity 'e'"),
        ("<a>" * 300 + "</a>" * 300, "deeper than the limit of 256"),
        ("<a>\n<b></a>", "line 2: not valid XML"),
        ("", "line 1: not valid XML"),
        ("<b/>", "outermost element must be <a>"),
    ],
    ids=range(7),
)
def test_bad_xml_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        XmlDocument.read(saved(tmp_path, text), "a")
    with pytest.raises(InputError, match=message):
        XmlDocument.parse(text, "a")


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    path = tmp_path / "a.xml"
    with path.open("wb") as file:
        file.truncate(xml.MOST_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 128 MB"):
        XmlDocument.read(path, "a")


def test_the_accessors_give_values_and_defaults():
    text = '<?xml version="1.0" encoding="utf-16"?><a r="é" f="true"><b> 7 </b></a>'
    document = XmlDocument.parse(text, "a")
    root = document.root
    assert document.integer(document.child(root, "b")) == 7
    assert document.integer(root, "n", default=3) == 3
    assert document.boolean(root, "f")
    assert document.lookup(root, "r", {"é": 5}, "room") == 5
    with pytest.raises(InputError, match=r"^line 1: <a>: unknown room 'é'"):
        document.lookup(root, "r", {}, "room")
    with pytest.raises(InputError, match="<c> is missing"):
        document.child(root, "c")
