"""An open stowage planner for containerships.

The names in `__all__` are the public API, for programs and for plugins. Each is imported when it is first used, so
that the command line starts at once.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stowcore.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        if name.startswith("_") and name != "__all__":
            raise AttributeError(name)
        api = import_module("stowcore.api") if name != "api" else None
        if api is None or (name != "__all__" and name not in api.__all__):
            raise AttributeError(f"module 'stowcore' has no attribute {name!r}")
        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__getattr__("__all__")})
