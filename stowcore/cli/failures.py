"""What a failure means to the user: an exit code and a few lines."""

from __future__ import annotations

import re

from stowcore.errors import InputError, PluginError

BAD_INPUT, PLUGIN_FAILED, INTERNAL_ERROR, INTERRUPTED, PIPE_CLOSED = 2, 4, 70, 130, 141
_MOST_PROBLEMS = 50
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Text from a user's file must not steer the terminal."""
    return _CONTROL_CHARACTERS.sub(lambda found: f"\\x{ord(found[0]):02x}", text)


def explain_failure(error: Exception) -> tuple[int, list[str]]:
    """Never 0, 1 or 3, which all say that a plan was written."""
    if isinstance(error, InputError):
        rest = len(error.problems) - _MOST_PROBLEMS
        return BAD_INPUT, [*error.problems[:_MOST_PROBLEMS], *([f"and {rest:,} more problems"] if rest > 0 else [])]
    if isinstance(error, PluginError):
        return PLUGIN_FAILED, [f"{error} (set STOWCORE_DEBUG=1 for the traceback)"]
    if isinstance(error, BrokenPipeError):
        return PIPE_CLOSED, []
    if isinstance(error, OSError):
        return BAD_INPUT, [f"{error.filename}: {error.strerror}" if error.filename else str(error)]
    if isinstance(error, MemoryError):
        return INTERNAL_ERROR, ["the machine ran out of memory"]
    advice = "this is a fault in stowcore; please report it, with the traceback that STOWCORE_DEBUG=1 prints"
    return INTERNAL_ERROR, [f"{type(error).__name__}: {error}", advice]
