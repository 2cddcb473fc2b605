"""Find the plugins, and hold what they offer by kind and name."""

from __future__ import annotations

import hashlib
import importlib.util
import sys
from collections.abc import Mapping
from functools import cache
from importlib.metadata import entry_points
from os import PathLike
from pathlib import Path

import attrs
import pluggy

from stowcore import hookspecs
from stowcore.errors import InputError, PluginError, blame

# For each kind: the methods of which a class needs one.
_KINDS = {
    "constraint": ("describe",),
    "objective": ("describe",),
    "step": ("run",),
    "format": ("read", "write"),
    "report": ("write",),
}


@attrs.frozen
class Offer:
    """One class that a plugin offers."""

    name: str
    kind: str
    cls: type
    plugin: str


@attrs.frozen
class Plugins:
    offers: tuple[Offer, ...]

    @classmethod
    def load(cls, *extra: object) -> Plugins:
        """The installed plugins, and `extra`: paths of Python files, or modules and objects with hooks."""
        if not extra:
            return _installed()
        found = list(_installed().offers)
        for plugin in extra:
            if isinstance(plugin, str | PathLike):
                found += _offers_of(str(plugin), _import_file(Path(plugin)))
            else:
                found += _offers_of(getattr(plugin, "__name__", type(plugin).__name__), plugin)
        return cls(tuple(found))

    def __attrs_post_init__(self) -> None:
        seen: dict[tuple[str, str], Offer] = {}
        for offer in self.offers:
            kind = "rule" if offer.kind in ("constraint", "objective") else offer.kind
            if (first := seen.setdefault((kind, offer.name), offer)) is not offer:
                raise PluginError(
                    f"plugins {first.plugin} and {offer.plugin} both offer the {kind} {offer.name!r}; rename one"
                )

    def of(self, *kinds: str) -> dict[str, Offer]:
        return {offer.name: offer for offer in self.offers if offer.kind in kinds}

    @property
    def rules(self) -> dict[str, Offer]:
        return self.of("constraint", "objective")


@cache
def _installed() -> Plugins:
    found: list[Offer] = []
    for entry in sorted(entry_points(group="stowcore"), key=lambda entry: entry.name):
        with blame(f"plugin {entry.name}"):
            found += _offers_of(entry.name, entry.load())
    return Plugins(tuple(found))


def _import_file(path: Path) -> object:
    name = f"stowcore_local_{hashlib.sha256(bytes(path.resolve())).hexdigest()[:12]}"
    spec = importlib.util.spec_from_file_location(name, path)
    if not path.is_file() or spec is None or spec.loader is None:
        raise InputError(f"{path}: there is no such Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    with blame(f"plugin {path}"):
        spec.loader.exec_module(module)
    return module


def _offers_of(name: str, plugin: object) -> list[Offer]:
    """Each plugin has a manager of its own, so that whatever fails can be laid at its door."""
    manager = pluggy.PluginManager("stowcore")
    manager.add_hookspecs(hookspecs)
    offers = []
    with blame(f"plugin {name}"):
        manager.register(plugin)
        manager.check_pending()
        if not manager.get_hookcallers(plugin):
            raise TypeError("it implements no hook; mark a register_* function with @stowcore.hookimpl")
        for kind, methods in _KINDS.items():
            for classes in getattr(manager.hook, f"register_{kind}s")():
                if not isinstance(classes, Mapping):
                    raise TypeError(f"register_{kind}s must return a dict of classes by name")
                for key, cls in classes.items():
                    if not (isinstance(key, str) and isinstance(cls, type) and any(hasattr(cls, m) for m in methods)):
                        raise TypeError(f"the {kind} {key!r} must be a class with a {' or '.join(methods)} method")
                    offers.append(Offer(key, kind, cls, name))
    return offers
