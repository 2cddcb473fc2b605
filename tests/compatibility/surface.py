"""Everything that programs may rely on. `python -m tests.compatibility.surface` pins it as it is now."""

import inspect
import json
import re
import sys
from functools import cached_property
from pathlib import Path

import attrs
import click

import stowcore
import stowcore.testing
from stowcore import hookspecs
from stowcore.cli import main
from stowcore.reference import parameters
from stowcore.ruleset import builtin_rulesets
from tests.regenerate import built_in

SNAPSHOT = Path(__file__).with_name("surface.json")
HANDED_OUT = {"Workbench"}
"""Exported for annotations and methods; only stowcore makes one."""


def surface():
    """Each promise by name: null if it only has to exist, else its value or a list of its parameters."""
    return dict(sorted([*_python(), *_hooks(), *_commands(), *_plugins()]))


def breaches(pinned, now):
    """What a program written against `pinned` could no longer do."""
    for name, old in pinned.items():
        if name not in now:
            yield f"{name} is gone"
        elif isinstance(old, list) and isinstance(now[name], list):
            yield from (f"{name}: {breach}" for breach in _call_breaches(old, now[name]))
        elif now[name] != old:
            yield f"{name} was {old!r} and is {now[name]!r}"


def _call_breaches(old, new):
    """A parameter is `name` or `name=default`, and those after `*` are given by keyword."""
    (old_order, old_defaults), (new_order, new_defaults) = _parsed(old), _parsed(new)
    if new_order[: len(old_order)] != old_order:
        yield f"the order was {old_order} and is {new_order}"
    for name, default in old_defaults.items():
        if name not in new_defaults:
            yield f"{name} is gone"
        elif default and new_defaults[name] != default:
            yield f"the default of {name} was {default} and is {new_defaults[name] or 'gone'}"
    for name, default in new_defaults.items():
        if name not in old_defaults and not default and not name.startswith("*"):
            yield f"{name} is new and required"


def _parsed(texts):
    pairs = [text.partition("=")[::2] for text in texts]
    names = [name for name, _ in pairs]
    by_position = names[: names.index("*")] if "*" in names else names
    return by_position, {name: default for name, default in pairs if name != "*"}


def signature(function):
    by_position, by_keyword = [], []
    for each in inspect.signature(function).parameters.values():
        text = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "") + each.name
        if each.default is not each.empty:
            text += f"={each.default!r}" if isinstance(each.default, str | int | float | None) else "=..."
        if each.name != "self":
            (by_keyword if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else by_position).append(text)
    return [*by_position, "*", *by_keyword] if by_keyword else by_position


def _is_ours(value):
    return getattr(value, "__module__", "").startswith("stowcore")


def _python():
    """The exported names, and the attributes of every class that they lead to, such as that of `ship.slots`."""
    classes = []
    for module in (stowcore, stowcore.testing):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if not _is_ours(value):
                yield path, value if isinstance(value, int | float) else None
            elif inspect.isclass(value):
                is_made = name not in HANDED_OUT and not getattr(value, "_is_protocol", False)
                yield path, signature(value.__init__ if issubclass(value, Exception) else value) if is_made else None
                classes.append(value)
            elif callable(value):
                yield path, signature(value)
                classes += _classes_named(value.__annotations__.get("return"), value)
            else:
                yield path, None
                classes.append(type(value))
    seen = set()
    while classes:
        if (cls := classes.pop()) not in seen:
            seen.add(cls)
            for name, (promise, leads_to) in _attributes(cls).items():
                if not name.startswith("_") or name in ("__len__", "__iter__", "__getitem__", "__add__"):
                    yield f"{cls.__name__}.{name}", promise
                    classes += leads_to


def _attributes(cls):
    found = {}
    for base in filter(_is_ours, reversed(cls.__mro__)):
        if inspect.isfunction(made := vars(base).get("__init__")) and not attrs.has(base):
            assigned = re.findall(r"^ +(self\.[\w., ]+)(?::.*)? = ", inspect.getsource(made), re.M)
            found |= {name: (None, []) for name in re.findall(r"self\.(\w+)", " ".join(assigned))}
        for name, member in vars(base).items():
            if isinstance(member, property | cached_property):
                getter = member.fget if isinstance(member, property) else member.func
                found[name] = None, _classes_named(getter.__annotations__.get("return"), base)
            elif inspect.isfunction(method := getattr(member, "__func__", member)):
                found[name] = signature(getattr(cls, name)), _classes_named(method.__annotations__.get("return"), base)
            else:
                found[name] = None, []
        found |= {name: (None, _classes_named(hint, base)) for name, hint in inspect.get_annotations(base).items()}
    return found


def _classes_named(annotation, owner):
    scope = vars(sys.modules[owner.__module__])
    values = (scope.get(word) for word in re.findall(r"\b[A-Z]\w+", str(annotation)))
    return [value for value in values if inspect.isclass(value) and _is_ours(value)]


def _hooks():
    for name, function in vars(hookspecs).items():
        if inspect.isfunction(function) and hasattr(function, "stowcore_spec"):
            yield f"hook {name}", signature(function)


def _commands():
    context = click.Context(main)
    for name in main.list_commands(context):
        arguments, options = [], []
        for each in main.get_command(context, name).params:
            optional = "" if each.required else "=..."
            if isinstance(each, click.Argument):
                arguments.append(f"argument {len(arguments) + 1}{optional}")
                continue
            for flag in (*each.opts, *each.secondary_opts):
                options.append(flag + optional)
                yield f"command {name} {flag}", "flag" if each.is_flag else "value"
                if each.multiple:
                    yield f"command {name} {flag} repeated", None
        yield f"command {name}", [*arguments, "*", *options]


def _plugins():
    """Their defaults are tuning, and are not pinned."""
    for offer in built_in().offers:
        keys = [each.name + "=..." * (each.default != "required") for each in parameters(offer.cls)]
        yield f"{offer.kind} {offer.name}", ["*", *keys]
        if offer.kind == "format":
            yield from ((f"format {offer.name} option {key}", None) for key in getattr(offer.cls, "options", ()))
    yield from ((f"ruleset {name}", None) for name in builtin_rulesets())


if __name__ == "__main__":
    current = surface()
    for breach in breaches(json.loads(SNAPSHOT.read_text()), current) if SNAPSHOT.exists() else ():
        print(f"no longer promised: {breach}")
    lines = (f" {json.dumps(name)}: {json.dumps(promise)}" for name, promise in current.items())
    SNAPSHOT.write_text("{\n" + ",\n".join(lines) + "\n}\n", newline="\n")
