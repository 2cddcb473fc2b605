"""Install stowcore into a clean environment outside the checkout, and use it there.

    python tests/installation/clean_install.py wheel | git | lowest [PYTEST ARGUMENTS]

wheel   builds the source archive, and from it the wheel, and installs that
git     installs the last commit from this repository's git URL
lowest  installs the wheel with every dependency at its lowest declared version, and also runs the test suite
"""

import argparse
import os
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

import tomli

ROOT = Path(__file__).resolve().parents[2]
INSTALLED_AS = {"stowcore": "stowcore", "plugins/stowplugins": "stowplugins", "rulesets": "stowcore/builtin_rulesets"}
TEST_TOOLS = ["pytest", "pytest-xdist", "hatchling", "hypothesis", "jsonschema", "playwright", "pydifact"]


def run(*command, cwd, quiet=False):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PYTHONDONTWRITEBYTECODE"] = "1"
    done = subprocess.run(command, cwd=cwd, env=environment, text=True, capture_output=quiet, check=False)
    if done.returncode:
        sys.exit(f"{done.stdout or ''}{done.stderr or ''}exit {done.returncode}: {' '.join(map(str, command))}")
    return done.stdout


def expected_files():
    """Whatever is tracked in the packages must be installed: rulesets, templates, schemas and py.typed too."""
    for source, target in INSTALLED_AS.items():
        yield from (f"{target}/{name}" for name in run("git", "ls-files", cwd=ROOT / source, quiet=True).splitlines())


def build_wheel(scratch):
    run(sys.executable, "-m", "build", "--outdir", scratch / "dist", ROOT, cwd=scratch, quiet=True)
    (wheel,) = (scratch / "dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        top_level = {name.partition("/")[0] for name in archive.namelist() if ".dist-info/" not in name}
    if top_level != {"stowcore", "stowplugins"}:
        sys.exit(f"the wheel must hold stowcore and stowplugins alone, not {sorted(top_level)}")
    return wheel


def lowest_versions():
    project = tomli.loads((ROOT / "pyproject.toml").read_text())["project"]
    return [wanted.replace(">=", "==") for wanted in project["dependencies"] + project["optional-dependencies"]["dask"]]


def main(way, scratch, pytest_arguments):
    venv.create(scratch / "env", with_pip=True)
    python, stowcore = scratch / "env/bin/python", scratch / "env/bin/stowcore"
    wanted = [f"git+{ROOT.as_uri()}" if way == "git" else build_wheel(scratch)]
    wanted += [*lowest_versions(), *TEST_TOOLS] if way == "lowest" else []
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *wanted, cwd=scratch)
    (installed,) = (scratch / "env/lib").glob("python*/site-packages")
    if missing := [name for name in expected_files() if not (installed / name).is_file()]:
        sys.exit(f"not installed: {', '.join(missing)}")

    before = set(installed.glob("stow*/**/*"))
    run(stowcore, "demo", "--out", "demo", cwd=scratch)
    if written := set(installed.glob("stow*/**/*")) - before:
        sys.exit(f"the installation may be read-only, but the run wrote {sorted(map(str, written))}")
    call = sorted((scratch / "demo/plan").glob("01-*"))[0]
    files = ["--stowage", call / "stowage.csv", "--ballast", call / "ballast.csv"]
    run(stowcore, "check", "--vessel", "demo/vessel.toml", *files, cwd=scratch)
    for ruleset in (ROOT / "rulesets").glob("*.toml"):
        run(stowcore, "rules", "--ruleset", ruleset.stem, cwd=scratch, quiet=True)
    if way == "lowest":
        run(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", *pytest_arguments, cwd=ROOT)
    print(f"installed ({way}), and the demonstration is sound")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("way", choices=["wheel", "git", "lowest"])
    options, for_pytest = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        main(options.way, Path(folder), for_pytest)
