"""The files of `rules/`, as they are written."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any


def rule_text(name: str) -> str:
    return (Path(__file__).parent / "rules" / name).read_text(encoding="utf-8")


@cache
def rule_data(name: str) -> dict[str, Any]:
    return tomllib.loads(rule_text(f"{name}.toml"))
