"""A plugin's help, from its docstring and its attrs fields."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from typing import Any, NamedTuple, get_type_hints

import attrs

from stowcore.registry import Offer


class Parameter(NamedTuple):
    name: str
    type: Any
    default: str
    """As TOML writes it; else "required", or "unset" for None."""
    help: str


def as_toml(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_toml, value))}]"
    if attrs.has(type(value)):
        value = attrs.asdict(value, recurse=False, filter=lambda field, v: field.init and v != field.default)  # type: ignore[arg-type]
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{key} = {as_toml(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    return str(value)


def default_of(field: attrs.Attribute[Any]) -> Any:
    """None if it has none that can be stated."""
    default: Any = field.default
    if hasattr(default, "factory"):
        return None if default.takes_self else default.factory()
    return None if default is attrs.NOTHING else default


def parameters(cls: type) -> list[Parameter]:
    if not attrs.has(cls):
        return []
    try:
        hints = get_type_hints(cls)
    except NameError:  # an annotation that is imported only for type checkers
        hints = {}
    found = []
    for field in attrs.fields(cls):
        if field.init:
            value = default_of(field)
            default = "required" if field.default is attrs.NOTHING else "unset" if value is None else as_toml(value)
            found.append(Parameter(field.alias, hints.get(field.name, Any), default, field.metadata.get("help", "")))
    return found


def description(cls: type) -> str:
    return inspect.cleandoc(cls.__doc__ or "")


def summary(cls: type) -> str:
    """The docstring's first paragraph, on one line."""
    return " ".join(description(cls).partition("\n\n")[0].split())


def help_text(offer: Offer) -> str:
    """Plain text, with no markup."""
    parts = [f"{offer.name} ({offer.kind}, from {offer.plugin})", description(offer.cls)]
    if found := parameters(offer.cls):
        lines = ["Parameters:"]
        for name, _, default, text in found:
            lines.append(f"  {name} ({default})" if default in ("required", "unset") else f"  {name} = {default}")
            lines += [f"      {text}"] if text else []
        parts.append("\n".join(lines))
    return "\n\n".join(filter(None, parts))
