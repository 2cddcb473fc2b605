from __future__ import annotations

from pathlib import Path

import click

from stowcore.cli import options as shared


@click.command()
@click.option("--vessel", metavar="FILE", type=shared.PATH, required=True, help="The vessel.")
@click.option("--stowage", metavar="FILE", type=shared.PATH, required=True, help="The containers, with their slots.")
@click.option("--ballast", metavar="FILE", type=shared.PATH, help="Tonnes by tank. Without it, all tanks are empty.")
@shared.rotation
@shared.ruleset
@click.option("--json", "as_json", is_flag=True, help="Print the figures of summary.json instead of text.")
@click.option("--out", metavar="DIR", type=shared.PATH, help="Also write the reports, report.html among them.")
@shared.plugin
@shared.option
def command(
    vessel: Path,
    stowage: Path,
    ballast: Path | None,
    rotation: tuple[str, ...],
    ruleset: str | None,
    as_json: bool,
    out: Path | None,
    plugin_files: tuple[Path, ...],
    options: dict[str, str],
) -> None:
    """Check one stowage against the rules.

    The rotation starts at the port of departure. Without one, what rests on the order of discharge is not checked.
    """
    import json

    import stowcore
    from stowcore.cli.results import show_check, show_verdict
    from stowcore.cli.terminal import say
    from stowcore.files.reader import read_condition
    from stowcore.output.folder import refuse_to_replace

    if out:
        refuse_to_replace(out, filter(None, (stowage, ballast)))
    plugins = stowcore.Plugins.load(*plugin_files)
    ship, containers, tanks = read_condition(vessel, stowage, ballast, plugins, options)
    plan = stowcore.check(ship, containers, tanks=tanks, rotation=rotation, ruleset=ruleset, plugins=plugins)
    if out:
        stowcore.write_plan(plan, out, plugins)
    summary = stowcore.summarise(plan)
    if as_json:
        say(json.dumps(summary, indent=2))
    else:
        show_check(summary)
        if ship.tanks and ballast is None:
            say("\nAll tanks are taken as empty; --ballast gives their filling.", colour="yellow")
        if out:
            say(f"\nOpen {out / 'report.html'} to see it.")
        show_verdict(summary)
    click.get_current_context().exit(plan.exit_code)
