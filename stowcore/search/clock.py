"""How much effort a run may spend."""

from __future__ import annotations

import time

import attrs


@attrs.define
class Clock:
    """With no time limit, steps do a fixed amount of work and never look at the time."""

    time_limit: float | None = None
    share: float = 1.0
    """The part of the time left that belongs to the present call."""
    stopped: bool = False
    """The user wants a plan now: do no more than it takes to make a sound one."""
    _started: float = attrs.field(factory=time.monotonic, init=False)

    def start(self) -> None:
        self._started = time.monotonic()

    def stop(self) -> None:
        self.stopped = True

    def seconds_left(self) -> float | None:
        """For the whole run."""
        if self.stopped:
            return 0.0
        return None if self.time_limit is None else max(self._started + self.time_limit - time.monotonic(), 0.0)

    def seconds_for_call(self) -> float | None:
        left = self.seconds_left()
        return None if left is None else left * self.share
