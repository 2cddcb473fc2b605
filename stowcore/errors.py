"""The two ways a run fails: bad input, and a plugin that misbehaves."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. Each problem names its place, its cause and, where there is one, the remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class PluginError(Exception):
    """A plugin raised, returned the wrong thing or took another's name. The message names it."""


@contextmanager
def blame(plugin: str) -> Iterator[None]:
    """Report whatever goes wrong inside as a failure of `plugin`."""
    try:
        yield
    except (InputError, PluginError):
        raise
    except (Exception, SystemExit) as error:  # a plugin's sys.exit(0) must not read as a sound plan
        raise PluginError(f"{plugin} failed: {type(error).__name__}: {error}") from error


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown `word`: the nearest name, or else the choices."""
    names = sorted(known)
    if nearest := get_close_matches(word, names, n=1):
        return f"did you mean {nearest[0]!r}?"
    return f"choose from {', '.join(names)}" if names else "there is none to choose from"
