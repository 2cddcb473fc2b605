"""Where tasks run. Each way yields (name, outcome) as they finish, and outlives the death of a worker."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Iterator, Mapping
from multiprocessing.connection import Connection, wait
from typing import Any
from uuid import uuid4

from stowcore.cli.failures import INTERNAL_ERROR
from stowcore.cli.fleet.task import Failure, Files, Task
from stowcore.cli.terminal import say
from stowcore.errors import InputError

Outcomes = Iterator[tuple[str, Files | Failure]]
_CONNECT_TIMEOUT_S = 10


def on_processes(tasks: Mapping[str, Task], jobs: int | None) -> Outcomes:
    """A process to each task: in a shared pool, one crash would fail all that wait."""
    _compile_once()
    most = jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) or 1
    context, waiting, running = multiprocessing.get_context("spawn"), list(tasks), dict[Any, Any]()
    try:
        while waiting or running:
            while waiting and len(running) < most:
                name, (ours, theirs) = waiting.pop(0), context.Pipe(duplex=False)
                process = context.Process(target=_work, args=(tasks[name], theirs))
                process.start()
                theirs.close()
                running[ours] = name, process
            for pipe in wait(list(running)):
                name, process = running.pop(pipe)
                yield name, _receive(pipe, process)
    finally:
        for _, process in running.values():
            process.kill()
            process.join()


def _compile_once() -> None:
    from stowcore.search import evaluator

    if not evaluator.is_compiled():
        say("compiling the search engine, which takes about half a minute and is done only once", err=True)
        evaluator.load_kernel()


def _work(task: Task, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    pipe.send(task.run())


def _receive(pipe: Any, process: Any) -> Files | Failure:
    try:
        outcome: Files | Failure = pipe.recv()
    except (EOFError, OSError):
        process.join()
        outcome = Failure(INTERNAL_ERROR, f"the process that planned it died, with status {process.exitcode}")
    pipe.close()
    process.kill()  # a thread that a plugin left behind would keep it alive
    process.join()
    return outcome


def on_cluster(tasks: Mapping[str, Task], scheduler: str) -> Outcomes:
    """The scheduler gives a dead worker's task to another."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; install it with: pip install 'stowcore[dask]'") from None
    try:
        client = distributed.Client(scheduler, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: no Dask scheduler answers at {scheduler!r}: {error}") from None
    with client:
        if not client.nthreads():
            say("the scheduler has no workers yet; waiting for one", err=True)
        names = {f"stowcore-{uuid4().hex}": name for name in tasks}
        futures = distributed.as_completed(
            [client.submit(Task.run, tasks[name], key=key) for key, name in names.items()], loop=client.loop
        )
        for future in futures:
            try:
                outcome = future.result()
            except Exception as error:
                outcome = Failure(INTERNAL_ERROR, f"the cluster could not plan it: {type(error).__name__}: {error}")
            future.release()
            yield names[future.key], outcome
