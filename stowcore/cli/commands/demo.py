from __future__ import annotations

from pathlib import Path

import click

from stowcore.cli import options as shared
from stowcore.cli.commands import plan


@click.command()
@click.option(
    "--out", metavar="DIR", type=shared.PATH, default="stowcore-demo", show_default=True, help="For examples and plan."
)
@click.option("--reset", is_flag=True, help="Overwrite examples that were edited.")
@shared.effort
def command(out: Path, reset: bool, seed: int, time_limit: float | None) -> None:
    """Plan an example voyage; needs no files.

    Writes a 7,000 TEU ship, cargo for eight ports and a ruleset into DIR, as examples to edit, and plans them into
    DIR/plan. Edited examples are kept, and planned as they are.
    """
    import shlex
    import shutil
    import sys

    from stowcore.cli.terminal import say
    from stowcore.demo.examples import write_examples

    for path in write_examples(out, reset=reset):
        say(f"{path} differs from the original and is used as it is; --reset restores it.", colour="yellow")
    voyage, ruleset, folder = out / "voyage.toml", str(out / "ruleset.toml"), out / "plan"
    # `make demo` runs it from an environment that is not activated.
    program = ["stowcore"] if shutil.which("stowcore") else [sys.executable, "-m", "stowcore"]
    say(f"The ship, her cargo and the rules are in {out}. Edit them, and plan again with\n")
    say(f"  {shlex.join([*program, 'plan', str(voyage), '--ruleset', ruleset, '--out', str(folder)])}\n", bold=True)
    click.get_current_context().invoke(
        plan.command,
        voyage_file=voyage,
        ruleset=ruleset,
        out=folder,
        seed=seed,
        time_limit=time_limit,
        cargo=(),
        plugin_files=(),
        options={},
    )
