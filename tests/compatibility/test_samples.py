"""Files as release 0.1 stored them. They are never edited: if one stops opening, mend the reader."""

import csv
import hashlib
import json
import shutil
from collections.abc import Mapping
from pathlib import Path

import pytest
import tomli

import stowcore

SAMPLES = Path(__file__).parent / "samples/format-1"
CALLS = ("01-NLRTM", "02-DEHAM")


def stored(name, *left_out):
    table = tomli.loads((SAMPLES / name).read_text())
    return {key: value for key, value in table.items() if key not in ("format", *left_out)}


def as_stored(read, like):
    """What was read, in the shape of the stored table, so that a key which is ignored shows."""
    if isinstance(like, dict):
        return {
            key: as_stored(read[key] if isinstance(read, Mapping) else getattr(read, key), like[key]) for key in like
        }
    if isinstance(like, list):
        return [as_stored(*pair) for pair in zip(read, like, strict=True)]
    return read


def rows(call, name):
    with (SAMPLES / "plan" / call / name).open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "samples"))


def test_the_samples_are_as_they_were_frozen():
    paths = sorted((path for path in SAMPLES.rglob("[!.]*") if path.is_file()), key=Path.as_posix)
    assert hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:16] == "c49a3bf1d742c5b8"


def test_every_key_of_the_vessel_is_read():
    table = stored("vessel.toml")
    assert as_stored(stowcore.read_vessel(SAMPLES / "vessel.toml"), table) == table


def test_every_key_of_the_voyage_is_read():
    voyage, table = (
        stowcore.load_voyage(SAMPLES / "voyage.toml"),
        stored("voyage.toml", "vessel", "cargo", "arrival", "options"),
    )
    assert as_stored(voyage, table) == table
    assert (voyage.vessel.name, voyage.blocked, voyage.warnings) == ("Sample", ((1, 0, 84),), ())
    assert [box.position for box in voyage.arrival] == [(4, 0, 82), (4, 2, 2)]
    assert [box.weight_kg for box in voyage.offered] == [12500, 14000, 9000, 2200, 100000, 10000]
    reefer, acid, high, booking = voyage.offered[:4]
    assert (reefer.reefer_temp_c, reefer.stow, reefer.operator, reefer.position) == (-18, "deck", "ACME", (4, 2, 82))
    assert acid.dangerous == (stowcore.DangerousGoods("8", "1830", packing_group="II"),)
    assert (reefer.extra, high.over_height_cm, booking.number, booking.status) == (
        {"commodity": "fish"},
        30,
        "",
        "empty",
    )


def test_every_key_of_the_ruleset_is_read():
    ruleset, table = stowcore.Ruleset.load(SAMPLES / "ruleset.toml"), stored("ruleset.toml")
    rules = {rule.name: rule.values for rule in ruleset.rules}
    assert as_stored(rules, table["rules"]) == table["rules"] and "stack-weight" in rules
    assert (ruleset.restows, ruleset.inherited) == (False, "warn")
    assert [(step.name, step.use) for step in ruleset.steps[:2]] == [("fill", "fill"), ("polish", "optimize")]
    assert [
        step.values.get(key) for step, key in zip(ruleset.steps[1:], ("effort", "settles", "skip"), strict=True)
    ] == [200, ["hull", "visibility"], True]
    assert [step.use for step in ruleset.replan_steps] == ["mend", "fill"]


def test_every_row_of_the_plan_is_read():
    departures = stowcore.read_plan(SAMPLES / "plan")
    assert [departure.port for departure in departures] == ["NLRTM", "DEHAM"]
    for call, departure in zip(CALLS, departures, strict=True):
        expected = {
            row["container"]: (
                row["pod"],
                float(row["weight_kg"]),
                (int(row["bay"]), int(row["row"]), int(row["tier"])),
            )
            for row in rows(call, "stowage.csv")
        }
        message = stowcore.read_manifest(SAMPLES / "plan" / call / "departure.edi")
        for stowage in (departure.stowage, message):
            assert {box.name: (box.pod, box.weight_kg, box.position) for box in stowage.containers} == expected
        assert (departure.tanks, message.blocked) == ({"WBP": 0, "WBS": 0, "HFO": 30}, ((1, 0, 84),))
        orders = stowcore.read_manifest(SAMPLES / "plan" / call / "instructions.edi").containers
        assert {box.name for box in orders} == {
            row["container"] for row in rows(call, "moves.csv") if row["move"] == "load"
        }
    (ashore,) = stowcore.read_manifest(SAMPLES / "plan" / CALLS[0] / "ashore.csv").containers
    assert ashore.weight_kg == 100000


def keys_in(value, path=""):
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in (f"{path}/{key}", *keys_in(item, f"{path}/{key}"))}
    return {found for item in value for found in keys_in(item, path)} if isinstance(value, list) else set()


def test_the_plan_is_restored_from_the_files_that_it_names(copy):
    plan = stowcore.restore_plan("plan")
    assert plan.sound and plan.rehandles == 1
    assert [len(call.departure.cargo) - len(call.ashore) for call in plan.calls] == [5, 3]


def test_a_new_plan_starts_from_it_replaces_it_and_has_its_keys_and_columns(copy, cli):
    command = ("plan", "voyage.toml", "--ruleset", "ruleset.toml")
    assert cli(*command, "--from", "plan", "--out", "plan").exit_code == 3
    assert stowcore.read_plan("plan") == stowcore.read_plan(SAMPLES / "plan")
    assert cli(*command, "--out", "plan").exit_code == 3
    old, new = (json.loads((folder / "plan/summary.json").read_text()) for folder in (SAMPLES, Path()))
    assert keys_in(old) - keys_in(new) == set() and set(old["files"]) <= set(new["files"])
    for name in (name for name in old["files"] if name.endswith(".csv")):
        was, now = ((folder / "plan" / name).read_text().splitlines()[0].split(",") for folder in (SAMPLES, Path()))
        assert set(was) <= set(now)
