from __future__ import annotations

from pathlib import Path

import click

from stowcore.cli import options as shared


@click.command(short_help="Print the JSON Schema of a kind of file.")
@click.argument("document", type=click.Choice(["ruleset", "vessel", "voyage"]))
@click.option("--out", metavar="FILE", type=shared.PATH, help="Write it here, and do not print it.")
@shared.plugin
def command(document: str, out: Path | None, plugin_files: tuple[Path, ...]) -> None:
    """Print the JSON Schema of a kind of file, for an editor to complete and verify it.

    It covers the parameters of every installed plugin. Name it in the TOML file's first line, as in
    `#:schema ./ruleset.json`.
    """
    from stowcore import Plugins
    from stowcore.cli.terminal import say
    from stowcore.schemas.documents import schema_text

    text = schema_text(document, Plugins.load(*plugin_files))
    if out:
        out.write_text(text, encoding="utf-8", newline="\n")
    else:
        say(text.rstrip())
