"""Every command reads its files alike: it shows what was assumed, and takes the options that settle it."""

import json
import shutil
from pathlib import Path

import pytest

CHECK = ("check", "--vessel", "vessel.toml", "--stowage", "plan/01-NLRTM/stowage.csv", "--ballast", "tanks.csv")


@pytest.fixture(autouse=True)
def samples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).parents[1] / "compatibility/samples/format-1", tmp_path / "own"))


def test_check_shows_what_was_assumed_of_the_vessel_and_the_tanks(cli):
    Path("vessel.toml").write_bytes(b"# G\xf6teborg\n" + Path("vessel.toml").read_bytes())
    Path("tanks.csv").write_bytes(b"tank,tonnes,note\nHFO,30,G\xf6teborg\n")
    warnings = json.loads(cli(*CHECK, "--json").stdout)["warnings"]
    assert [text.split(",")[0] for text in warnings if "not UTF-8" in text] == ["vessel.toml", "tanks.csv"]


def test_check_names_the_problems_of_all_its_files_at_once(cli):
    Path("vessel.toml").write_text("name = 3")
    Path("tanks.csv").write_text("tank,tonnes\nHFO,-1\n")
    result = cli(*CHECK)
    assert result.exit_code == 2 and "vessel.toml: name" in result.output and "tanks.csv, line 2" in result.output


def test_an_option_reaches_the_earlier_plan(cli):
    Path("plan/01-NLRTM/ballast.csv").write_text("tank;tonnes\nWBP;1,500\nWBS;1,500\nHFO;30\n")
    command = ("plan", "voyage.toml", "--ruleset", "ruleset.toml", "--from", "plan", "--out", "next")
    assert "decimal=comma" in cli(*command).output
    Path("cargo.csv").write_text("container,pol,pod,iso_type,weight_kg\n,NLRTM,DEHAM,22G1,9000\n")
    assert cli(*command, "--option", "decimal=comma").exit_code == 0
