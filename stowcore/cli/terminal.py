"""Plain text on the terminal, in which nothing from a user's file is taken for markup."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence

import click

from stowcore.cli.failures import printable


def say(text: str = "", *, colour: str | None = None, bold: bool = False, err: bool = False) -> None:
    """A reader that goes away, such as `head`, changes neither the work nor the exit code."""
    styled = (colour or bold) and not os.environ.get("NO_COLOR")
    try:
        click.echo(click.style(printable(text), fg=colour, bold=bold) if styled else printable(text), err=err)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), (sys.stderr if err else sys.stdout).fileno())


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}", colour="yellow", err=True)


def table(header: Sequence[str], rows: Iterable[Sequence[object]], *, words: Sequence[int] = (0,)) -> None:
    """The columns in `words` align left, the others right. A heading may have several lines. Nothing is cut short."""
    headings = [heading.split("\n") for heading in header]
    depth = max(map(len, headings))
    lines = [list(line) for line in zip(*([""] * (depth - len(parts)) + parts for parts in headings), strict=True)]
    lines += [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for number, line in enumerate(lines):
        cells = (cell.ljust(widths[i]) if i in words else cell.rjust(widths[i]) for i, cell in enumerate(line))
        say("  ".join(cells).rstrip(), bold=number < depth)


def figure(value: float | None, decimals: int = 0) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0.0:,.{decimals}f}"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"
