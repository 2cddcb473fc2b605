from __future__ import annotations

import shlex
from pathlib import Path

import click

from stowcore.cli import options as shared


@click.command(short_help="Write a plugin package to start from.")
@click.argument("name")
@click.option("--into", metavar="DIR", type=shared.PATH, default=".", help="Where to make its folder.")
def command(name: str, into: Path) -> None:
    """Write a plugin package with one rule, its tests and a ruleset, to edit into your own."""
    from stowcore.cli.terminal import say
    from stowcore.scaffold import write_plugin

    folder = shlex.quote(str(write_plugin(name, into)))
    say(f"The plugin is in {folder}. Next:\n")
    for line in (f"cd {folder}", "pip install -e '.[test]'", "pytest"):
        say(f"  {line}")
    say("  stowcore plan VOYAGE.toml --ruleset ruleset.toml --out plan")
