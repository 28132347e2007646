"""The keys of a tuning's config, from conf/tuning/NAME.yaml and the command line's overrides."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from etp_exp.config.composing import overridden_keys, read_config, split_override
from etp_exp.config.folders import config_file
from etp_exp.config.validation import Count, Natural, OneOrMore, Text, parse
from etp_exp.errors import InputError, located
from etp_exp.experiment.keys import MOST_SEEDS, Config, SharedKeys, Variant, slug
from etp_exp.experiment.planning.composing import with_overridden_limits
from etp_exp.paths import config_files


@dataclass(frozen=True)
class Split:
    """The instances and seeds of the training or of the test."""

    datasets: OneOrMore[Text]
    instances: OneOrMore[Text] = ()
    seeds: tuple[int, ...] | int | None = None

    def __post_init__(self) -> None:
        if isinstance(self.seeds, int) and self.seeds > MOST_SEEDS:
            raise InputError(f"{self.seeds:,} seeds are over the limit of {MOST_SEEDS:,}")

    def seeds_after(self, last: int, usual: int) -> tuple[int, ...]:
        """A count of seeds begins after `last`."""
        seeds = usual if self.seeds is None else self.seeds
        return tuple(range(last + 1, last + 1 + seeds)) if isinstance(seeds, int) else seeds


@dataclass(frozen=True, kw_only=True)
class Tuning(SharedKeys):
    algorithm: str
    parameters: dict[str, dict[str, Any]]  # by stage, then by parameter: a range or a list
    train: Split
    test: Split
    trials: Count = 50
    batch: Count = 4
    seed: Natural = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.shard:
            raise InputError("a search has no shards; give it more workers, or an address")
        if shared := set(self.seeds("train")) & set(self.seeds("test")):
            raise InputError(f"test.seeds must be held out, but train.seeds has {min(shared)} too")

    @property
    def tuned(self) -> str:
        """The name of the winner as an algorithm."""
        return f"{slug(self.name)}_tuned"

    def seeds(self, split: str) -> tuple[int, ...]:
        train = self.train.seeds_after(0, 1)
        return train if split == "train" else self.test.seeds_after(max(train, default=0), 10)

    def experiment(self, split: str, variants: dict[str, Variant]) -> Config:
        """The experiment that runs the defaults and the `variants` on "train" or on "test"."""
        shared = {each.name: getattr(self, each.name) for each in fields(SharedKeys)}
        shared |= {"name": f"{self.name}_{split}", "output": str(self.folder / split)}
        shared |= {"report": self.report if split == "test" else {}}
        grid = vars(getattr(self, split)) | {"seeds": self.seeds(split), "variants": variants}
        with located(split):
            return Config(**shared, **grid, algorithms=(self.algorithm, *variants))


def compose(overrides: Sequence[str], folders: Sequence[Path]) -> Tuning:
    """Lay the overrides over the file that `+tuning=NAME` names."""
    given = dict(map(split_override, overrides))
    if (name := given.pop("tuning", None)) is None:
        names = ", ".join(config_files("tuning", folders))
        raise InputError(f"say what to tune, as +tuning=NAME; choose from {names}")
    for key, value in given.items():
        if key.endswith((".datasets", ".instances", ".seeds")) and "," in value and value[0] != "[":
            given[key] = f"[{value}]"
    file = config_file("tuning", name, folders)
    values = with_overridden_limits(read_config(file, given), overridden_keys(given, {}))
    with located(f"{file}{' and the overrides' if given else ''}"):
        return parse(Tuning, {"name": name, **values})
