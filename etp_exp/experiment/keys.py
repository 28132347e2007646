"""The keys of an experiment's config, each with its type and its rules."""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from etp_exp.config.validation import Count, OneOrMore, Positive, Text
from etp_exp.errors import InputError
from etp_exp.experiment.cluster.slurm_keys import Slurm
from etp_exp.paths import expanded

MOST_SEEDS = 100_000
MOST_POINTS = 1000  # of one algorithm's sweep
MOST_RUNS = 1_000_000  # of a grid


@dataclass(frozen=True)
class Limits:
    """The section `limits`, or the section `budget`, which replaces or scales it."""

    seconds: Positive | None = None
    itc: Positive | None = None
    iterations: Count | None = None
    by_instance: dict[str, Positive] = field(default_factory=dict)  # seconds, by name or glob
    scale: Positive = 1.0

    def __post_init__(self) -> None:
        if sum(map(bool, (self.seconds, self.itc, self.iterations))) > 1:
            raise InputError("give only one of seconds, itc and iterations")

    @property
    def given(self) -> bool:
        return bool(self.seconds or self.itc or self.iterations)


@dataclass(frozen=True)
class Variant:
    base: str
    label: str | None = None
    set: dict[str, Any] = field(default_factory=dict)  # keyed "stage.parameter"
    budget_scale: Positive = 1.0


@dataclass(frozen=True)
class Execution:
    """Where and how runs are done. Nothing here is part of a run's identity."""

    workers: Count | None = None
    address: str | None = None
    shard: str | None = None
    wall_seconds: Positive | None = None
    grace_seconds: Positive = 60.0
    memory_mb: Positive | None = 8000.0
    mlflow: bool = True
    rerun: OneOrMore[Literal["stale", "starved", "all", "none"]] = ()
    reuse: OneOrMore[Text] = ()  # other output folders, whose identical runs are taken

    def __post_init__(self) -> None:
        if self.shard is not None and not (
            re.fullmatch(r"[0-9]+/[0-9]+", self.shard) and 1 <= self.part[0] <= self.part[1]
        ):
            raise InputError(f"shard must look like 2/8, counted from 1, not {self.shard!r}")

    @property
    def part(self) -> tuple[int, int]:
        """The shard's number and the number of shards."""
        number, count = (self.shard or "1/1").split("/")
        return int(number), int(count)


@dataclass(frozen=True)
class SharedKeys(Execution):
    """The keys that an experiment and a tuning have in common."""

    name: str = ""
    limits: Limits = Limits()
    budget: Limits = Limits()
    report: dict[str, Any] = field(default_factory=dict)
    output: str | None = None
    dry_run: bool = False

    @cached_property
    def folder(self) -> Path:
        return expanded(self.output) if self.output else _folder_for(self.name)


@dataclass(frozen=True)
class Config(SharedKeys):
    algorithms: OneOrMore[Text] = ()
    variants: dict[str, Variant] = field(default_factory=dict)
    set: dict[str, dict[str, Any]] = field(default_factory=dict)  # by algorithm, as in a variant
    sweep: dict[str, dict[str, tuple[Any, ...]]] = field(default_factory=dict)  # as `set`
    datasets: OneOrMore[Text] = ()
    instances: OneOrMore[Text] = ()
    seeds: tuple[int, ...] = (1,)
    slurm: Slurm = field(default_factory=Slurm)

    def __post_init__(self) -> None:
        super().__post_init__()
        for key in ("name", "algorithms", "datasets", "seeds"):
            if not getattr(self, key):
                raise InputError(f"{key} must not be empty")
        for key in ("algorithms", "datasets", "seeds"):
            commonest, count = Counter(getattr(self, key)).most_common(1)[0]
            if count > 1:
                raise InputError(f"{key} names {commonest} twice")
        if not 0 <= min(self.seeds) <= max(self.seeds) < 2**63:
            raise InputError("seeds must lie between 0 and 2^63 - 1")


def flat_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The command line nests what a file writes as "stage.parameter"."""
    flat: dict[str, Any] = {}
    for key, value in settings.items():
        if isinstance(value, dict) and "." not in key:
            flat |= {f"{key}.{parameter}": inner for parameter, inner in value.items()}
        else:
            flat[key] = value
    return flat


def slug(name: str) -> str:
    """A name made safe as one part of a path."""
    return re.sub(r"[^\w.+-]", "_", name).lstrip(".")[:60] or "_"


def _folder_for(name: str) -> Path:
    """The output folder of a study. No two names share one.

    A name that is not safe in a path, such as "a b", gets a hash after its slug. A study that is
    stored under the bare slug keeps that folder, and then the name "a_b" gets the hash.
    """
    bare = Path("results", slug(name))
    digest = hashlib.sha256(name.encode(errors="backslashreplace")).hexdigest()
    hashed = bare.with_name(f"{bare.name}-{digest[:8]}")
    owner = _study_in(bare)
    if owner is None or slug(owner) != bare.name:
        owner = bare.name
    return bare if owner == name and not hashed.exists() else hashed


def _study_in(folder: Path) -> str | None:
    """The name of the experiment or the tuning that a folder holds."""
    for plan, ending in (("plan.json", ""), ("train/plan.json", "_train")):
        with suppress(OSError, ValueError, LookupError, TypeError):  # none, or a damaged one
            return str(json.loads((folder / plan).read_bytes())["experiment"]).removesuffix(ending)
    return None
