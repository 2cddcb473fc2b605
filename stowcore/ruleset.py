"""Rulesets: which rules apply and which steps run, built up in layers."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import attrs

from stowcore.errors import InputError, suggest
from stowcore.files.source import Source
from stowcore.model.vessel import Overrides, Vessel
from stowcore.model.voyage import Voyage
from stowcore.tables import structure, without_format

RULE_KEYS = ("use", "severity", "weight", "calls", "protect")
STEP_KEYS = ("use", "name", "settles", "skip")
_DEEPEST_EXTENDS = 32


@attrs.frozen
class Entry:
    """The keys of one rule or step, and for each the layer that set it."""

    name: str
    values: Mapping[str, Any] = attrs.field(factory=dict)
    origins: Mapping[str, str] = attrs.field(factory=dict)

    @property
    def use(self) -> Any:
        return self.values.get("use", self.name)

    def updated(self, values: Mapping[str, Any], layer: str, common: tuple[str, ...] = ()) -> Entry:
        """A change of plugin drops the old plugin's parameters."""
        replaced = values.get("use", self.use) != self.use
        kept = {key: value for key, value in self.values.items() if key in common or not replaced}
        origins = {key: self.origins[key] for key in kept} | dict.fromkeys(values, layer)
        return Entry(self.name, kept | dict(values), origins if values else {"": layer} | origins)


@attrs.frozen
class _File:
    extends: str | None = None
    restows: bool | None = None
    inherited: Literal["hard", "warn"] | None = None
    rules: Overrides = attrs.field(factory=dict)
    steps: tuple[Mapping[str, Any], ...] | None = None
    replan_steps: tuple[Mapping[str, Any], ...] | None = None
    step: Overrides = attrs.field(factory=dict)


@attrs.frozen
class Ruleset:
    name: str
    rules: tuple[Entry, ...] = ()
    """In order of rank."""
    steps: tuple[Entry, ...] = ()
    replan_steps: tuple[Entry, ...] = ()
    """These run instead when planning starts from an earlier plan."""
    settings: Entry = Entry("settings")
    inputs: Mapping[str, str] = attrs.field(factory=dict)
    """The SHA-256 of each file it was read from."""

    @classmethod
    def load(cls, name_or_path: str | PathLike[str]) -> Ruleset:
        """A built-in ruleset by its name, or a TOML file."""
        return _load(str(name_or_path), Path(), "--ruleset", ())

    @classmethod
    def of(cls, vessel: Vessel, choice: Ruleset | str | PathLike[str] | None = None) -> Ruleset:
        """The one chosen, else the one for the vessel's class, else `base`; without the vessel's own overrides."""
        if choice is not None:
            return choice if isinstance(choice, Ruleset) else cls.load(choice)
        name = vessel.ship_class or "base"
        if name not in builtin_rulesets():
            remedy = suggest(name, builtin_rulesets())
            raise InputError(f"vessel {vessel.name}: ship_class {name!r} has no ruleset; give --ruleset, or {remedy}")
        return cls.load(name)

    @property
    def restows(self) -> bool:
        """Whether a step may move, or load under, through cargo that the discharge does not disturb."""
        return bool(self.settings.values.get("restows", True))

    @property
    def inherited(self) -> Literal["hard", "warn"]:
        """What a hard fault counts as if it was there on arrival."""
        return "warn" if self.settings.values.get("inherited") == "warn" else "hard"

    def layered(self, layer: str, rules: Overrides | None = None, step: Overrides | None = None) -> Ruleset:
        """With these `[rules.*]` and `[step.*]` tables laid over it."""
        by_name = {entry.name: entry for entry in self.rules}
        for name, values in (rules or {}).items():
            by_name[name] = by_name.get(name, Entry(name)).updated(values, layer, RULE_KEYS)
        tuned = step or {}

        def retune(entries: tuple[Entry, ...]) -> tuple[Entry, ...]:
            return tuple(e.updated(tuned[e.name], layer, STEP_KEYS) if e.name in tuned else e for e in entries)

        known = {entry.name for entry in self.steps + self.replan_steps}
        for name in sorted(tuned.keys() - known):
            raise InputError(f"{layer}: [step.{name}] names no step of ruleset {self.name}; {suggest(name, known)}")
        steps, replan_steps = retune(self.steps), retune(self.replan_steps)
        return attrs.evolve(self, rules=tuple(by_name.values()), steps=steps, replan_steps=replan_steps)

    def for_vessel(self, vessel: Vessel) -> Ruleset:
        return self.layered(f"vessel {vessel.name}", vessel.rules, vessel.step)

    def for_call(self, voyage: Voyage, index: int | None = None) -> Ruleset:
        """With the overrides of the vessel, the voyage and, if one is given, that call."""
        ruleset = self.for_vessel(voyage.vessel).layered("voyage", voyage.rules, voyage.step)
        if index is None:
            return ruleset
        call = voyage.calls[index]
        return ruleset.layered(f"call {index + 1} ({call.port})", call.rules, call.step)


def builtin_rulesets() -> dict[str, Path]:
    package = Path(__file__).parent
    folder = package / "builtin_rulesets"
    return {
        path.stem: path for path in sorted((folder if folder.is_dir() else package.parent / "rulesets").glob("*.toml"))
    }


def _load(wanted: str, folder: Path, asked_by: str, chain: tuple[Path, ...]) -> Ruleset:
    builtin = builtin_rulesets()
    path = builtin.get(wanted) or folder / wanted
    if not path.is_file():
        raise InputError(f"{asked_by}: {wanted!r} is neither a file nor a built-in ruleset; {suggest(wanted, builtin)}")
    if path.resolve() in chain or len(chain) > _DEEPEST_EXTENDS:
        circle = " -> ".join(link.name for link in (*chain, path))
        raise InputError(f"{asked_by}: these rulesets extend each other without end: {circle}; remove one `extends`")
    layer = wanted if wanted in builtin else str(path)
    source = Source.open(path)
    file = structure(without_format(source.toml(), layer), _File, layer)
    chain = (*chain, path.resolve())
    parent = _load(file.extends, path.parent, f"{layer}: extends", chain) if file.extends else Ruleset(layer)
    settings = {key: value for key in ("restows", "inherited") if (value := getattr(file, key)) is not None}
    return attrs.evolve(
        parent,
        name=layer,
        steps=parent.steps if file.steps is None else _steps(file.steps, layer),
        replan_steps=parent.replan_steps if file.replan_steps is None else _steps(file.replan_steps, layer),
        settings=parent.settings.updated(settings, layer),
        inputs={**parent.inputs, layer: source.sha256},
    ).layered(layer, file.rules, file.step)


def _steps(tables: tuple[Mapping[str, Any], ...], layer: str) -> tuple[Entry, ...]:
    entries = []
    for number, table in enumerate(tables, 1):
        name = table.get("name", table.get("use"))
        if "use" not in table or not isinstance(name, str):
            raise InputError(f'{layer}: step {number} does not say which plugin it is; add use = "NAME"')
        entries.append(Entry(name).updated(table, layer))
    return tuple(entries)
