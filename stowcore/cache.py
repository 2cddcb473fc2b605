"""Where compiled code is kept between runs: with the user, since the installation may be read-only."""

from __future__ import annotations

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def cached_jit(function: F, sources: Iterable[Path], **options: Any) -> F:
    """`numba.njit` with a cache on disk that follows every one of `sources`; numba's own follows only one file.

    With nowhere to write it compiles on each run, and a damaged cache is thrown away.
    """
    import numba

    folder, usual = cache_folder(sources), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        dispatcher = numba.njit(cache=folder is not None, **options)(function)
    finally:
        numba.config.CACHE_DIR = usual
    compile_for = dispatcher.compile

    def compile_despite_damage(signature: Any) -> Any:
        try:
            return compile_for(signature)
        except Exception:  # a damaged file fails in many ways; a fault of the code itself fails again below
            for path in folder.rglob("*.nb?") if folder else ():
                path.unlink(missing_ok=True)
            return compile_for(signature)

    dispatcher.compile = compile_despite_damage
    return cast(F, dispatcher)


def cache_folder(sources: Iterable[Path]) -> Path | None:
    import numba

    setup = f"{sys.version} {numba.__version__} {numba.config.BOUNDSCHECK}".encode()
    name = hashlib.sha256(b"".join([*(path.read_bytes() for path in sorted(sources)), setup])).hexdigest()[:16]
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 - never raises
    folder = Path(os.environ.get("STOWCORE_CACHE") or Path(user_cache, "stowcore"), name)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
