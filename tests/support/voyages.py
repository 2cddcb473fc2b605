"""Voyages on the box ship, as files for the command line."""

import json
from pathlib import Path

from stowcore import Manifest, write_document
from tests.support.ships import box_ship, boxes

QUICK = "[step.optimize]\neffort = 50\n"


def write_voyage(folder, cargo=None, *, ship=None, ports="ABC", arrival=(), more=QUICK):
    """voyage.toml with its vessel.toml and cargo.csv. `more` is TOML to add, such as the voyage's overrides."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    cargo = boxes(8, "A", "C") + boxes(4, "B", "C", first=101) if cargo is None else cargo
    write_document(ship or box_ship(), folder / "vessel.toml")
    write_document(Manifest(tuple(cargo)), folder / "cargo.csv")
    text = 'format = 1\nvessel = "vessel.toml"\ncargo = ["cargo.csv"]\n'
    if arrival:
        write_document(Manifest(tuple(arrival)), folder / "arrival.csv")
        text += 'arrival = "arrival.csv"\n'
    calls = "".join(f"[[calls]]\nport = {json.dumps(port)}\ncranes = 2\n" for port in ports)
    (folder / "voyage.toml").write_text(text + calls + more)
    return folder / "voyage.toml"


def summary_of(folder):
    return json.loads((Path(folder) / "summary.json").read_text())


def contents_of(folder):
    """Every file under a folder, hidden ones too."""
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def write_plugin(path, kind, body, name="own"):
    """A plugin file that offers one step, constraint or report, whose method has that body."""
    method = {
        "step": "run(self, work)",
        "constraint": "describe(self, ship, cargo)",
        "report": "write(self, plan, folder)",
    }
    lines = "".join(f"        {line}\n" for line in body.splitlines())
    path.write_text(
        f"import errno, os, pathlib, signal, time\nimport stowcore\n\nclass Own:\n    def {method[kind]}:\n{lines}\n"
        f"@stowcore.hookimpl\ndef register_{kind}s():\n    return {{{name!r}: Own}}\n"
    )
    return path
