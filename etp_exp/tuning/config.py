"""The keys of a tuning's config, from conf/tuning/NAME.yaml and the command line's overrides."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException
from yaml import YAMLError

from etp_exp.config.parsing import as_names, is_bare_text, parse, split_override
from etp_exp.errors import InputError, unknown
from etp_exp.experiment.config import (
    BudgetOverride,
    Config,
    Execution,
    Limits,
    Variant,
    output_folder,
    slug,
)
from etp_exp.paths import config_files

_TEXT = ("name", "output", "address")  # taken as typed


@dataclass(frozen=True)
class Split:
    """The instances and seeds of the training or of the test."""

    datasets: tuple[str, ...]
    instances: tuple[str, ...] = ()
    seeds: tuple[int, ...] | int | None = None

    def seeds_after(self, last: int, usual: int) -> tuple[int, ...]:
        """A count of seeds begins after `last`."""
        seeds = usual if self.seeds is None else self.seeds
        return tuple(range(last + 1, last + 1 + seeds)) if isinstance(seeds, int) else seeds


@dataclass(frozen=True, kw_only=True)
class Tuning(Execution):
    name: str
    algorithm: str
    parameters: dict[str, dict[str, Any]]  # by stage, then by parameter: a range or a list
    train: Split
    test: Split
    trials: int = 50
    batch: int = 4
    seed: int = 1
    limits: Limits = field(default_factory=Limits)
    budget: BudgetOverride = field(default_factory=BudgetOverride)
    report: dict[str, Any] = field(default_factory=dict)
    output: str | None = None
    dry_run: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        for key, least in (("trials", 1), ("batch", 1), ("seed", 0)):
            if getattr(self, key) < least:
                raise InputError(f"{key} must be {least} or more, not {getattr(self, key)}")
        if self.shard:
            raise InputError("a search has no shards; give it more workers, or an address")
        if shared := set(self.seeds("train")) & set(self.seeds("test")):
            raise InputError(f"test.seeds must be held out, but train.seeds has {min(shared)} too")

    @property
    def folder(self) -> Path:
        return output_folder(self.name, self.output)

    @property
    def tuned(self) -> str:
        """The name of the winner as an algorithm."""
        return f"{slug(self.name)}_tuned"

    def seeds(self, split: str) -> tuple[int, ...]:
        train = self.train.seeds_after(0, 1)
        return train if split == "train" else self.test.seeds_after(max(train, default=0), 10)

    def experiment(self, split: str, variants: dict[str, Variant]) -> Config:
        """The experiment that runs the defaults and the `variants` on "train" or on "test"."""
        try:
            return Config(
                **{each.name: getattr(self, each.name) for each in fields(Execution)},
                name=f"{self.name}_{split}",
                algorithms=(self.algorithm, *variants),
                variants=variants,
                datasets=getattr(self, split).datasets,
                instances=getattr(self, split).instances,
                seeds=self.seeds(split),
                limits=self.limits,
                budget=self.budget,
                report=self.report if split == "test" else {},
                output=str(self.folder / split),
            )
        except InputError as error:
            raise InputError(f"{split}: {error}") from None


def compose(overrides: Sequence[str], folders: Sequence[Path]) -> Tuning:
    """Lay the overrides over the file that `+tuning=NAME` names."""
    given = dict(map(split_override, overrides))
    files = config_files("tuning", folders)
    if "tuning" not in given:
        raise InputError(f"say what to tune, as +tuning=NAME; choose from {', '.join(files)}")
    if (name := given.pop("tuning")) not in files:
        raise InputError(unknown("tuning", name, files))
    try:
        return parse(Tuning, {"name": name, **_merge(files[name], given)})
    except (OmegaConfBaseException, YAMLError, ValueError, TypeError, OSError) as error:
        place = f"{files[name]}{' and the overrides' if given else ''}"
        raise InputError(f"{place}: {' '.join(str(error).split())}") from None


def _merge(file: Path, given: dict[str, str]) -> dict[str, Any]:
    config = OmegaConf.load(file)
    if not OmegaConf.is_dict(config):
        raise InputError("it must hold keys with values")
    for key, text in given.items():
        OmegaConf.update(config, key, _value(key, text), merge=False)
    values: Any = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    for split in filter(lambda each: isinstance(each, dict), map(values.get, ("train", "test"))):
        for key in split.keys() & {"datasets", "instances"}:
            split[key] = as_names(split[key])
    return values


def _value(key: str, text: str) -> Any:
    if key in _TEXT and is_bare_text(text):
        return text
    parsed: Any = OmegaConf.to_container(OmegaConf.from_dotlist([f"value={text}"]))
    return parsed["value"]
