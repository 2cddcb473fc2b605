"""How many threads a search takes."""

from __future__ import annotations

import os

from stowcore import Clock

_REPEATABLE, _MOST = 2, 16


def thread_count(clock: Clock) -> int:
    """One a core under a time limit; else always two, so that the plan does not depend on the machine's size."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return _REPEATABLE if clock.time_limit is None else min(cores, _MOST)
