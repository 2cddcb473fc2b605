"""The optimizer's figures on the public voyages and benchmark, as the independent judges give them.

    python -m tests.benchmarks.optimizer voyages [--seeds 0 1 2]
    python -m tests.benchmarks.optimizer instances --time-limit 10 [--seeds 0 1 2]

Run it alone on the machine. The exit status is 1 if a target is missed.
"""

import argparse
import csv
import json
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.paper_speed import report, run

SHARED = Path(__file__).resolve().parents[3] / "shared"
FIGURES = ("ashore", "rehandles", "crane_ratio", "mean_ballast")
# The time limit, and the most of each figure.
VOYAGES = {
    "case-study": (30, (0, 0, 1.03, 400)),
    "transpacific": (60, (0, 47, 1.05, 2000)),
    "asia-europe": (120, (75, 150, 1.05, 3000)),
}
START_UP_S, MOST_MB, LONG_RUN_S, MOST_OF_REFERENCE = 4, 1000, 60, 0.95


def judged(tool, *arguments):
    return json.loads(run(SHARED / "tools" / tool, *arguments).output.splitlines()[-1])


def is_prompt(planned, limit):
    return planned.seconds <= 1.1 * limit + START_UP_S and planned.megabytes < MOST_MB


def plan_voyage(name, out, *options):
    voyage = SHARED / f"data/voyages/{name}.toml"
    planned = run("-m", "stowcore", "plan", voyage, "--out", out, *options)
    verdict = judged("judge_voyage.py", voyage, out)
    figures = ", ".join(f"{key} {verdict[key]}" for key in ("faults", *FIGURES))
    text = f"{name} {' '.join(map(str, options))}: {figures}; {planned.seconds:.1f} s, {planned.megabytes:.0f} MB"
    return planned, verdict, text


def voyages(seeds, out):
    print("      ", plan_voyage("case-study", out, "--time-limit", 0)[2])  # this also compiles
    print("      ", plan_voyage("case-study", out)[2])
    for name, (limit, most) in VOYAGES.items():
        planned, verdict, text = plan_voyage(name, out, "--ruleset", "paper")
        yield report(verdict["feasible"] == (planned.status != 1), text)
        for seed in seeds:
            planned, verdict, text = plan_voyage(name, out, "--time-limit", limit, "--seed", seed)
            is_within = all(verdict[key] <= target for key, target in zip(FIGURES, most, strict=True))
            yield report(verdict["feasible"] and is_within and is_prompt(planned, limit), text)


def instances(seeds, limit, out):
    folder = SHARED / "data/benchmark"
    with (folder / "results.csv").open() as file:
        known = {row["instance"]: row for row in csv.DictReader(file)}
    for seed in seeds:
        total = 0.0
        for name, row in known.items():
            vessel, cargo = folder / f"vessel_{name[1]}.txt", folder / f"{name}.txt"
            options = ("--ruleset", "benchmark", "--time-limit", limit, "--seed", seed, "--out", out)
            planned = run("-m", "stowcore", "plan", "--vessel", vessel, "--cargo", cargo, *options)
            verdict = judged("judge_benchmark.py", vessel, cargo, out / "solution.txt")
            cost, published = verdict["objective"], float(row["published_best"])
            total += cost
            yield report(
                verdict["feasible"] and cost < published and is_prompt(planned, limit),
                f"{name} seed {seed}: {cost:.0f}, {cost / published:.3f} of the published best, "
                f"{cost / float(row['reference']):.3f} of the reference, faults {verdict['faults']}; "
                f"{planned.seconds:.1f} s, {planned.megabytes:.0f} MB",
            )
        share = total / sum(float(row["reference"]) for row in known.values())
        yield report(limit < LONG_RUN_S or share <= MOST_OF_REFERENCE, f"sum {total:.0f}, {share:.4f} of the reference")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("voyages", "instances"))
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--time-limit", type=int, default=10)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "plan")
        results = (
            voyages(given.seeds, out) if given.what == "voyages" else instances(given.seeds, given.time_limit, out)
        )
        sys.exit(list(results).count(False) > 0)


if __name__ == "__main__":
    main()
