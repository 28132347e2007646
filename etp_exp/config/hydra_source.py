"""Let Hydra compose configs that our own YAML reader has read, without Hydra's global state."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.config_search_path_impl import ConfigSearchPathImpl
from hydra.core.plugins import Plugins
from hydra.core.utils import setup_globals
from hydra.plugins.config_source import ConfigResult, ConfigSource
from hydra.types import RunMode
from omegaconf import DictConfig, open_dict

from etp_exp.config.interpolation import load_unresolved
from etp_exp.config.yaml_file import yaml_text

_PACKAGE_LINE = re.compile(r"^#\s*@package\s+(\S+)\s*$", re.MULTILINE)


class _ConfigFolder(ConfigSource):
    """A folder of .yaml and .yml files. An experiment's keys are global unless it says not."""

    @staticmethod
    def scheme() -> str:
        return "etp"

    def load_config(self, config_path: str) -> ConfigResult:
        file = self._files(config_path)[0]
        stated = _PACKAGE_LINE.search(yaml_text(file))
        usual = "_global_" if file.parent.name == "experiment" else None
        header = {"package": stated[1] if stated else usual}
        return ConfigResult(self.provider, self.full_path(), load_unresolved(file), header)

    def available(self) -> bool:
        return self.is_group("")

    def is_group(self, config_path: str) -> bool:
        return Path(self.path, config_path).is_dir()

    def is_config(self, config_path: str) -> bool:
        return bool(self._files(config_path))

    def _files(self, config_path: str) -> Sequence[Path]:
        files = (Path(self.path, config_path + suffix) for suffix in (".yaml", ".yml", ""))
        return [file for file in files if file.is_file()]

    def list(self, config_path: str, results_filter: Any) -> list[str]:
        return sorted(file.stem for file in Path(self.path, config_path).glob("*.y*ml"))


def composed(primary: str, overrides: list[str], folders: Sequence[Path]) -> DictConfig:
    """What `hydra.compose` gives. That needs the one global Hydra, which may be the caller's."""
    Plugins.instance().register(_ConfigFolder)
    setup_globals()  # for ${now:...}
    search = ConfigSearchPathImpl()
    search.append("hydra", "pkg://hydra.conf")
    for folder in folders:
        search.append("etp_exp", f"{_ConfigFolder.scheme()}://{folder}")
    search.append("schema", "structured://")
    config = ConfigLoaderImpl(search).load_configuration(primary, overrides, RunMode.RUN, False)
    with open_dict(config):
        del config["hydra"]
    return config
