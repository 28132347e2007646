import pytest

from etp_exp import InputError
from etp_exp.config.yaml_file import MOST_BYTES, load_yaml

ALIASES = "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(9))
CHAIN = "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(99))
SLIPS = {
    "tab": (b"a: 1\nb:\n\tc: 2", "line 3: it is indented with a tab"),
    "glob": (b"a: 1\nb: [*1]", "line 2: YAML takes a word that starts with *"),
    "star": (b"a: *", "line 1: YAML takes a word that starts with *"),
    "code page": ("a: 1\n# für".encode("cp1252"), "line 2: the text is not UTF-8"),
    "bracket": (b"a: [1, 2\nb: 3\nc: 4", "line 1: the list that [ opens"),
    "last bracket": (b"a: 1\nb: [\n\n", "line 2: a bracket is still open"),
    "brace": (b"a: 1\nb: {c: 3\nd: 4", "line 2: the section that { opens"),
    "quote": (b"a: 'x\nb: 3\n", "line 1: the quoted text"),
    "backslash": (b'a: "C:\\Users"', "line 1: a backslash"),
    "no space": (b"a: 1\nb:2\nc: 3", "line 2: expected `key: value`"),
    "no-break space": ("a: 1\nb:\xa02\nc: 3".encode(), "line 2: a no-break space"),
    "fence": (b"```yaml\na: 1\n```", "line 1: ``` belongs to Markdown"),
    "indented": (b"a: 1\n b: 2", "line 2: a colon is out of place"),
    "outdented": (b"a:\n    b: 1\n  c: 2", "line 3: the line does not fit"),
    "twice": (b"a: 1\nb: 2\na: 3", "line 3: the key a is given twice"),
    "documents": (b"a: 1\n---\nb: 2", "line 2: --- starts a second document"),
    "control": (b"a: 1\nb: \x07", "line 2: a control character"),
    "tag": (b"a: 1\nb: !!python/name:os.getcwd", "line 2: could not determine a constructor"),
    "long number": (b"a: " + b"9" * 5000, "line 1: the value cannot be read as int"),
    "deep": (b"a: " + b"[" * 5000 + b"]" * 5000, "line 1: lists and sections are nested past"),
    "deep by aliases": (CHAIN.encode(), "line 32: lists and sections are nested past"),
    "aliases": (ALIASES.encode(), "line 5: aliases repeat more than the limit of 10,000"),
    "circle": (b"a: &a [*a]", "line 1: an alias stands inside its own anchor"),
}


@pytest.fixture
def load(tmp_path):
    def load(data):
        (tmp_path / "mine.yaml").write_bytes(data)
        return load_yaml(tmp_path / "mine.yaml")

    return load


@pytest.mark.parametrize(("data", "message"), SLIPS.values(), ids=SLIPS)
def test_a_slip_has_its_file_line_and_cause(load, data, message):
    with pytest.raises(InputError) as raised:
        load(data)
    assert f"mine.yaml, {message}" in str(raised.value)


def test_a_file_past_the_size_limit_is_refused(load):
    with pytest.raises(InputError, match="limit of 4,000,000 bytes"):
        load(b"#" * (MOST_BYTES + 1))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_values_are_what_they_look_like(load, encoding):
    text = "[010, 24:00:00, 2027-01-02, 1e3, -1.5, .5, 1_000, 0, no, null, für]"
    expected = ["010", "24:00:00", "2027-01-02", 1000.0, -1.5, 0.5, 1000, 0, False, None, "für"]
    assert list(map(repr, load(text.encode(encoding)))) == list(map(repr, expected))


def test_merged_keys_may_be_given_again(load):
    values = load(b"a: &a {x: 1, y: 1}\nb: &b {<<: *a, y: 2}\nc: {<<: *b, x: 3}")
    assert (values["b"], values["c"]) == ({"x": 1, "y": 2}, {"x": 3, "y": 2})
