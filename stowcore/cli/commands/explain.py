from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import click

from stowcore.cli import options as shared


@click.command(short_help="Say why a container is where it is, or ashore.")
@click.argument("folder", metavar="DIR", type=shared.PATH)
@click.argument("container")
@shared.voyage_inputs
@click.option("--slot", metavar="BBRRTT", help="Ask about this slot, and not about all the free ones.")
@click.option("--call", metavar="NUMBER_OR_PORT", help="[default: the call that loads it]")
@click.option("--ruleset", metavar="NAME_OR_PATH", help="[default: the one the plan was made with]")
@click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")
@shared.plugin
@shared.option
def command(
    folder: Path,
    container: str,
    slot: str | None,
    call: str | None,
    ruleset: str | None,
    as_json: bool,
    plugin_files: tuple[Path, ...],
    options: dict[str, str],
    **inputs: Any,
) -> None:
    """Say why a container is where it is, or ashore, or cannot go in a slot.

    DIR is a written plan. Its voyage is found from summary.json; give it only if the files have moved.
    """
    import stowcore
    from stowcore.cli.terminal import say, warn
    from stowcore.insight.wording import as_data, as_lines

    plugins = stowcore.Plugins.load(*plugin_files)
    voyage = shared.voyage_from(**inputs, plugins=plugins, options=options) if any(inputs.values()) else None
    plan = stowcore.restore_plan(folder, voyage, ruleset, plugins=plugins, options=options)
    warn(plan.warnings)
    found = stowcore.explain(plan, container, call=call, slot=slot)
    say(json.dumps(as_data(found), indent=2) if as_json else "\n".join(as_lines(found)))
