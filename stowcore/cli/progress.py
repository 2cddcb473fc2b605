"""While a plan is made: show how far it is, and let Ctrl-C cut it short."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from stowcore.cli.failures import printable
from stowcore.cli.terminal import say

if TYPE_CHECKING:
    from stowcore import Clock


@contextmanager
def showing_progress() -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal; elsewhere a line a call. Either goes to standard error."""
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        last = None

        def log(doing: str, done: float) -> None:
            nonlocal last
            if (now := (doing.rpartition(": ")[0] or doing, done)) != last and done < 1:
                say(f"{done:4.0%} {now[0]}", err=True)
            last = now

        yield log
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), BarColumn(16), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("starting", total=1.0)
        yield lambda doing, done: bar.update(task, description=printable(doing), completed=done)


@contextmanager
def stopping_on_interrupt(clock: Clock) -> Iterator[None]:
    """The first Ctrl-C stops the clock, and the second aborts."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def on_interrupt(*_: object) -> None:
        if clock.stopped:
            raise KeyboardInterrupt
        clock.stop()
        os.write(2, b"\nFinishing quickly, with the best plan so far. Press Ctrl-C again to abort and write nothing.\n")

    usual = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
