"""The JSON Schema of an attrs class, as `structure` reads it from TOML."""

from __future__ import annotations

import ast
import inspect
import math
import textwrap
from collections.abc import Mapping
from itertools import pairwise
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

import attrs

from stowcore.reference import default_of, parameters, summary

Schema = dict[str, Any]
_SCALARS = {bool: "boolean", int: "integer", float: "number", str: "string"}


@attrs.define
class Shapes:
    fixed: Mapping[str, Schema] = attrs.field(factory=dict)
    """By key, what to use in place of a field's own shape."""
    _open: list[type] = attrs.field(factory=list, init=False)

    def of(self, kind: Any) -> Schema:
        origin, parts = get_origin(kind), [part for part in get_args(kind) if part is not NoneType]
        if origin is Literal:
            return {"enum": parts}
        if origin in (Union, UnionType):
            return self.of(parts[0]) if len(parts) == 1 else {"anyOf": list(map(self.of, parts))}
        if origin in (tuple, list) and parts:
            if origin is list or parts[-1] is ...:
                return {"type": "array", "items": self.of(parts[0])}
            return {"type": "array", "items": list(map(self.of, parts)), "minItems": len(parts), "maxItems": len(parts)}
        if origin in (dict, Mapping) and parts:
            return {"type": "object", "additionalProperties": self.of(parts[1])}
        if isinstance(kind, type) and attrs.has(kind) and kind not in self._open:
            return self.table(kind)
        return {"type": _SCALARS[kind]} if kind in _SCALARS else {}

    def table(self, cls: type) -> Schema:
        schema: Schema = {"type": "object", "properties": self.properties(cls), "additionalProperties": False}
        required = [parameter.name for parameter in parameters(cls) if parameter.default == "required"]
        return _described(summary(cls)) | schema | ({"required": required} if required else {})

    def properties(self, cls: type) -> Schema:
        self._open.append(cls)
        notes, found = _field_docstrings(cls), {}
        fields = {field.alias: field for field in attrs.fields(cls)} if attrs.has(cls) else {}
        for name, kind, _, text in parameters(cls):
            found[name] = _described(text or notes.get(name, "")) | (self.fixed.get(name) or self.of(kind))
            default = default_of(fields[name])
            if isinstance(default, str | int) or (isinstance(default, float) and math.isfinite(default)):
                found[name]["default"] = default
            if keys := fields[name].metadata.get("keys"):
                found[name]["properties"] = {key: {} for key in keys}
        self._open.pop()
        return found


def _described(text: str) -> Schema:
    return {"description": " ".join(text.split())} if text else {}


def _field_docstrings(cls: type) -> dict[str, str]:
    """Python keeps these only in the source."""
    try:
        (definition,) = ast.parse(textwrap.dedent(inspect.getsource(cls))).body
    except (OSError, TypeError, SyntaxError, ValueError):
        return {}
    found = {}
    for statements in pairwise(getattr(definition, "body", [])):
        match statements:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                found[name] = text
    return found
