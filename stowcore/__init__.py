"""An open stowage planner for containerships.

The names in `__all__` are the public API, for programs and for plugins. Each is imported when it is first used, so
that the command line starts at once.
"""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stowcore.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        # `from stowcore import hookspecs` asks here first, and must not start importing the API.
        if name == "__all__" or not (name.startswith("_") or (name.islower() and find_spec(f"stowcore.{name}"))):
            api = import_module("stowcore.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'stowcore' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__getattr__("__all__")})
