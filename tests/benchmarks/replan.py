"""Cancel 20 containers and add 20 at one call, replan with `--from`, and count the others that move.

python -m tests.benchmarks.replan [--call N] [--earlier DIR] [--ruleset NAME] [VOYAGE.toml]

The count is taken from the CSV files themselves, so it owes nothing to `stowcore diff`.
"""

import argparse
import csv
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

import tomli_w

from stowcore.demo.numbers import container_number

SHARED = Path(__file__).resolve().parents[3] / "shared"
CHANGED, MOST_MOVED, MOST_SECONDS = 20, 20, 5.0


def rows_of(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def positions(plan, call):
    (stowage,) = plan.glob(f"{call:02d}-*/stowage.csv")
    return {row["container"]: (row["bay"], row["row"], row["tier"]) for row in rows_of(stowage)}


def changed_voyage(voyage_file, call, folder):
    """The new containers are like others of that call's load list, not like those cancelled."""
    voyage, chance = tomllib.loads(voyage_file.read_text()), random.Random(call)
    rows = [row for name in voyage["cargo"] for row in rows_of(voyage_file.parent / name)]
    here = [row for row in rows if row["pol"] == voyage["calls"][call - 1]["port"]]
    cancelled = {row["container"] for row in chance.sample(here, CHANGED)}
    added = [row | {"container": container_number("NEWU", n)} for n, row in enumerate(chance.sample(here, CHANGED), 1)]
    with (folder / "cargo.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows([row for row in rows if row["container"] not in cancelled] + added)
    voyage |= {key: str((voyage_file.parent / voyage[key]).resolve()) for key in ("vessel", "arrival") if key in voyage}
    (folder / "voyage.toml").write_text(tomli_w.dumps(voyage | {"cargo": ["cargo.csv"]}))
    return folder / "voyage.toml"


def run_plan(*arguments):
    """The exit code, and the seconds on the clock and of CPU."""
    start, cpu = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run([sys.executable, "-m", "stowcore", "plan", *arguments], capture_output=True, text=True)
    if done.returncode not in (0, 1, 3):
        sys.exit(done.stderr)
    return done.returncode, time.perf_counter() - start, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - cpu


def replan_at(call, voyage_file, earlier, folder, options):
    folder.mkdir()
    voyage, plan = changed_voyage(voyage_file, call, folder), folder / "plan"
    code, seconds, cpu = run_plan(voyage, "--from", earlier, "--out", plan, *options)
    calls = range(1, len(json.loads((plan / "summary.json").read_text())["calls"]) + 1)
    both = [(positions(earlier, number), positions(plan, number)) for number in calls]
    moved = [{name for name in old.keys() & new.keys() if old[name] != new[name]} for old, new in both]
    met = code == 0 and seconds <= MOST_SECONDS and len(moved[call - 1]) <= MOST_MOVED
    print(
        f"call {call}: exit {code}, {seconds:.1f} s ({cpu:.1f} s of CPU), {len(moved[call - 1])} others moved there, "
        f"{len(set().union(*moved))} in the whole voyage: {'met' if met else 'MISSED'}"
    )
    return met


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voyage", nargs="?", type=Path, default=SHARED / "data/voyages/case-study.toml")
    parser.add_argument("--call", type=int, action="append", help="may be repeated; by default, each call in turn")
    parser.add_argument("--earlier", type=Path, help="a plan of the unchanged voyage, if there is one already")
    parser.add_argument("--ruleset")
    given = parser.parse_args()
    options = ["--ruleset", given.ruleset] if given.ruleset else []
    calls = given.call or range(1, len(tomllib.loads(given.voyage.read_text())["calls"]) + 1)
    with tempfile.TemporaryDirectory() as name:
        earlier = given.earlier or Path(name, "earlier")
        if not given.earlier:
            print("the earlier plan: exit {}, {:.1f} s".format(*run_plan(given.voyage, "--out", earlier, *options)))
        met = [replan_at(call, given.voyage, earlier, Path(name, str(call)), options) for call in calls]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
