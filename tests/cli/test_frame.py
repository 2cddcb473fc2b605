import subprocess
import sys

import pytest

import stowcore
from stowcore import InputError
from stowcore.cli.failures import explain_failure
from tests.support.voyages import write_voyage


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "stowcore", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done, {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_help_lists_the_commands_and_imports_nothing_heavy():
    done, modules = imported_by("--help")
    assert {"plan", "check", "convert", "rules", "plugins", "demo", "batch"} <= set(done.stdout.split())
    assert "click" in modules and not modules & {"numpy", "numba", "rich", "cattrs", "pluggy"}


def test_check_never_imports_the_compiler(tmp_path):
    write_voyage(tmp_path, ())
    files = ["--vessel", tmp_path / "vessel.toml", "--stowage", tmp_path / "cargo.csv", "--out", tmp_path / "out"]
    done, modules = imported_by("check", *files)
    assert done.returncode == 0
    assert "numpy" in modules and not modules & {"numba", "llvmlite", "highspy"}


def test_a_misspelt_command_gets_the_nearest(cli):
    result = cli("chek")
    assert result.exit_code == 2 and "did you mean 'check'?" in result.output


def test_a_fault_of_our_own_is_no_traceback_and_no_verdict(cli, monkeypatch):
    monkeypatch.setattr(stowcore.Plugins, "load", lambda: 1 / 0)
    result = cli("plugins")
    assert result.exit_code == 70 and "ZeroDivisionError" in result.output and "Traceback" not in result.output
    monkeypatch.setenv("STOWCORE_DEBUG", "1")
    assert "Traceback" in cli("plugins").output


def test_a_flood_of_problems_is_cut_short():
    code, lines = explain_failure(InputError(*map(str, range(1050))))
    assert (code, len(lines), lines[-1]) == (2, 51, "and 1,000 more problems")


@pytest.mark.parametrize("module", ["stowcore.registry", "stowcore.cli.fleet.task", "stowcore.demo.examples"])
def test_a_module_can_be_the_first_to_be_imported(module):
    assert subprocess.run([sys.executable, "-c", f"import {module}"], check=False).returncode == 0
