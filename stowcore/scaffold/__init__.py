"""Write a new plugin package."""

from __future__ import annotations

import keyword
import re
import sys
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from string import Template

from stowcore.errors import InputError

_PATHS = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "ruleset.toml": "ruleset.toml",
    "hooks.py": "src/$module/__init__.py",
    "rules.py": "src/$module/rules.py",
    "test_rules.py": "tests/test_rules.py",
}


def write_plugin(name: str, parent: Path) -> Path:
    """Return the new folder. Nothing that exists is overwritten."""
    module, folder = name.replace("-", "_"), parent / name
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name) or keyword.iskeyword(module):
        raise InputError(f"{name!r} cannot name a package; use small letters, digits and hyphens, as in acme-rules")
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise InputError(f"{folder} exists already; choose another name, or remove it")
    if module in sys.stdlib_module_names or ((spec := find_spec(module)) and spec.origin):
        raise InputError(f"Python already has a module {module!r}; choose another name, such as {name}-rules")
    words = {"name": name, "module": module}
    for template, path in _PATHS.items():
        text = (files(__name__) / "template" / f"{template}.txt").read_text(encoding="utf-8")
        target = folder / Template(path).substitute(words)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(Template(text).substitute(words), encoding="utf-8", newline="\n")
    return folder
