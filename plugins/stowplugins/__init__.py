"""The built-in plugins. They load through the same entry-point group as anyone's, and use only the public API.

A module `stack_weight.py` in one of the folders offers its class `StackWeight` under the name "stack-weight".
Modules whose names start with an underscore are helpers.
"""

from __future__ import annotations

from importlib import import_module
from pkgutil import iter_modules

from stowcore import hookimpl


def _classes_in(*folders: str) -> dict[str, type]:
    classes = {}
    for folder in folders:
        package = import_module(f"{__name__}.{folder}")
        for name in sorted(module.name for module in iter_modules(package.__path__) if module.name[0] != "_"):
            module = import_module(f"{package.__name__}.{name}")
            classes[name.replace("_", "-")] = getattr(module, name.title().replace("_", ""))
    return classes


@hookimpl
def register_constraints() -> dict[str, type]:
    return _classes_in("constraints")


@hookimpl
def register_objectives() -> dict[str, type]:
    return _classes_in("objectives")


@hookimpl
def register_steps() -> dict[str, type]:
    return _classes_in("generators", "adjusters", "optimizers")


@hookimpl
def register_formats() -> dict[str, type]:
    return _classes_in("formats")


@hookimpl
def register_reports() -> dict[str, type]:
    return _classes_in("reports")
