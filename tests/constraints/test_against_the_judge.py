import csv
import json
import subprocess
import sys

import attrs
import numpy as np

from stowcore import FULL, Container, DangerousGoods, Manifest, check, read_vessel

CLASSES = ("2.1", "2.2", "2.3", "3", "4.1", "4.2", "4.3", "5.1", "5.2", "6.1", "7", "8", "9")


def write_rows(path, rows):
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)


def test_segregation_counts_the_same_pairs_as_the_judge(shared, tmp_path):
    vessel_path = shared / "data/vessels/s7000.toml"
    vessel, rng = read_vessel(vessel_path), np.random.default_rng(0)
    slots = vessel.slots
    chosen = rng.permutation(len(slots))
    chosen = chosen[np.unique(slots.cell[chosen], return_index=True)[1]][rng.integers(8) :: 7]
    aboard = []
    for number, slot in enumerate(chosen):
        box = Container(f"D{number}", "A", "B", "42G1" if slots.part[slot] == FULL else "22G1", 1e4)
        # Class 6.2 brings in level 3, and on deck level 4; below deck the judge leaves out the 6 m to the bulkhead.
        declared = rng.choice((*CLASSES, "6.2") if slots.on_deck[slot] else CLASSES)
        aboard.append(attrs.evolve(box, dangerous=(DangerousGoods(str(declared)),), position=slots.position(slot)))
    heading = [
        "container",
        "pol",
        "pod",
        "iso_type",
        "weight_kg",
        "imdg_class",
        "stow",
        "reefer_temp_c",
        "over_height_cm",
    ]
    cargo = [(box.name, "A", "B", box.iso_type, 1e4, box.dangerous[0].imdg_class, "", "", "") for box in aboard]
    write_rows(tmp_path / "cargo.csv", [heading, *cargo])
    stowage = [("container", "bay", "row", "tier"), *((box.name, *box.position) for box in aboard)]
    write_rows(tmp_path / "01-A/stowage.csv", stowage)
    write_rows(tmp_path / "01-A/ballast.csv", [("tank", "tonnes")])
    voyage = tmp_path / "voyage.toml"
    voyage.write_text(f"vessel = '{vessel_path}'\ncargo = ['cargo.csv']\ncalls = [{{ port = 'A', cranes = 4 }}]")

    command = [sys.executable, shared / "tools/judge_voyage.py", voyage, tmp_path]
    judged = json.loads(subprocess.run(command, capture_output=True, text=True).stdout.splitlines()[-1])
    verdict = check(vessel, Manifest(tuple(aboard)), ruleset="safety").calls[0].verdict
    assert verdict.amounts["hazardous"] == judged["faults"]["segregation"] > 500
