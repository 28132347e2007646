"""The public benchmarks: where each file is published, and what it must contain."""

import csv
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from hashlib import file_digest
from pathlib import Path
from urllib.parse import quote

from etp_exp.adapters import instance_file
from etp_exp.datasets import published
from etp_exp.problem import Goal

HOST = "https://raw.githubusercontent.com"

# Published costs per student count these two files' empty lines as students.
_DIVISORS = {("pur-s-93", 30029): 30032, ("ute-s-92", 2749): 2750}


@dataclass(frozen=True)
class Source:
    """One file, pinned to a commit of a public repository."""

    dataset: str
    file: str
    repository: str
    commit: str
    path: str
    sha256: str  # of the bytes
    content_hash: str  # of the instance that the file is part of

    @property
    def instance(self) -> str:
        return Path(self.file).stem

    @property
    def url(self) -> str:
        return f"{HOST}/{self.repository}/{self.commit}/{quote(self.path)}"


@cache
def sources() -> tuple[Source, ...]:
    with Path(__file__).with_suffix(".tsv").open(encoding="utf-8", newline="") as file:
        return tuple(Source(**row) for row in csv.DictReader(file, delimiter="\t"))


def content_hash(path: Path, options: instance_file.Options) -> str:
    """An instance's content hash. A byte-for-byte copy of a catalogue file needs no parsing."""
    same = [source for source in sources() if source.file == path.name]
    if path.suffix in (".tim", ".exam", ".ctt", ".ectt") and same and "type" not in options:
        with suppress(OSError), path.open("rb") as file:
            if file_digest(file, "sha256").hexdigest() == same[0].sha256:
                return same[0].content_hash
    return instance_file.content_hash(path, options)


def known_by_name(dataset: str) -> set[str]:
    """The instances of a benchmark that have published figures, but that we cannot download.

    ITC-2019's organisers give most of theirs only after a login, so we have no checksum for those.
    """
    if dataset != "itc2019":
        return set()
    return published.instances(dataset) - {source.instance for source in sources()}


def identify(
    path: Path, content_hash: str, goal: Goal, formulation: str | None = None
) -> str | None:
    """The "dataset/instance" whose published figures apply to a file read with these options."""
    same = [source for source in sources() if source.content_hash == content_hash]
    for source in sorted(same, key=lambda source: source.instance != path.stem):
        if goal == "periods":
            return f"{source.dataset}_periods/{source.instance}"
        # The name of a Carter instance sets its periods, so it is part of the problem.
        renamed = source.dataset == "carter" and source.instance != path.stem.lower()
        if goal == ("feasibility" if source.dataset == "lewis" else "cost") and not renamed:
            variant = f"_{formulation.lower()}" if formulation and formulation != "UD2" else ""
            return f"{source.dataset}{variant}/{source.instance}"
    return None


def cost_divisor(name: str, students: int) -> int | None:
    """The number by which papers divide a Carter instance's total cost."""
    return _DIVISORS.get((name.lower(), students), students) or None
