"""Compose a config, and validate it against the dataclass that declares its keys."""
