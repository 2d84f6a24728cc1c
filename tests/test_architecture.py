"""The import directions of docs/architecture.md, and the public names that later releases must keep."""

import ast
import importlib
import tomllib

import pytest

from tests.support import ROOT

MAY_IMPORT = {
    "schema": set(),
    "extract": {"schema"},
    "review": {"schema", "extract"},
    "corpus": {"schema", "extract", "review"},
    "reports": {"schema"},
    "draft": {"schema", "extract", "review", "reports"},
    "app": {"schema", "extract", "review", "corpus", "reports", "draft"},
}


def imported_folders(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level > len(package):
            yield from [node.module.split(".")[0]] if node.module else [alias.name for alias in node.names]
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names = [node.module or ""] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
            yield from (name.split(".")[1] for name in names if name.startswith("tuoguan."))


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_import_directions(folder):
    used = {other for path in (ROOT / folder).rglob("*.py") for other in imported_folders(path)} - {folder}
    assert used <= MAY_IMPORT[folder]
    assert folder == "schema" or "schema" in used


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    found = {path.parent.relative_to(ROOT) for folder in MAY_IMPORT for path in (ROOT / folder).rglob("*.py")}
    assert set(listed) == {".".join(("tuoguan", *path.parts)) for path in found}


@pytest.mark.parametrize("folder", ["extract", "review", "corpus", "reports", "draft"])
def test_public_names_are_those_of_the_manual(folder):
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    (row,) = [line for line in manual.splitlines() if line.startswith(f"| `tuoguan.{folder}`")]
    assert set(row.split("`")[3::2]) == set(importlib.import_module(f"tuoguan.{folder}").__all__)
