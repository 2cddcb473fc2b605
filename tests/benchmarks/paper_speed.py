"""Time the paper's system against the independent judge, and hold it to the paper's figures on other cargo.

    python tests/benchmarks/paper_speed.py [--shared FOLDER] [--runs 3] [--reshuffles 10] [--compile] [--large]

FOLDER holds data/voyages and tools/judge_voyage.py. The exit status is 1 if a target is missed.
"""

import argparse
import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

MOST_JUDGE_TIMES, MOST_MB, MOST_COMPILING_S = 10, 500, 40
MOST_REHANDLES, MOST_HEEL = 7, 0.27
SHARED_FIGURES = ("ashore", "rehandles", "crane_ratio", "mean_ballast")


class Run(NamedTuple):
    status: int
    output: str
    seconds: float
    cpu_seconds: float
    megabytes: float


def run(*command, **environment):
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, command)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | environment,
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    seconds = time.perf_counter() - started
    return Run(os.waitstatus_to_exitcode(status), output, seconds, usage.ru_utime + usage.ru_stime, megabytes)


def report(is_met, text):
    print("ok    " if is_met else "MISSED", text, flush=True)
    return is_met


def agrees(summary, judged):
    """Within the judge's rounding."""
    totals = summary["totals"]
    return (
        (summary["sound"], totals["ashore"], totals["rehandles"])
        == (judged["feasible"], judged["ashore"], judged["rehandles"])
        and abs(totals["crane_ratio"] - judged["crane_ratio"]) <= 0.006
        and abs(totals["mean_ballast_t"] - judged["mean_ballast"]) <= 0.6
    )


class Bench:
    def __init__(self, shared, scratch):
        self.voyages, self.judge_path, self.scratch = shared / "data/voyages", shared / "tools/judge_voyage.py", scratch
        self.case_study, self.out = self.voyages / "case-study.toml", scratch / "plan"

    def plan(self, voyage, seed=0, **environment):
        self.out = Path(tempfile.mkdtemp(dir=self.scratch), "plan")
        arguments = ("plan", voyage, "--ruleset", "paper", "--seed", seed, "--out", self.out)
        planned = run("-m", "stowcore", *arguments, **environment)
        if planned.status not in (0, 1, 3) or not self.out.is_dir():
            sys.exit(planned.output)
        return planned

    def judge(self, voyage):
        return run(self.judge_path, voyage, self.out)

    def speed(self, runs):
        self.plan(self.case_study)  # compiles the engine if need be
        pairs = [(self.plan(self.case_study), self.judge(self.case_study)) for _ in range(runs)]
        planned, judged = (min(each, key=lambda one: one.seconds) for each in zip(*pairs, strict=True))
        ratio = planned.seconds / judged.seconds
        times = f"{planned.seconds:.2f} s ({planned.cpu_seconds:.2f} s of CPU), the judge {judged.seconds:.2f} s"
        yield report(ratio <= MOST_JUDGE_TIMES, f"case-study takes {times}: {ratio:.1f} times as long")
        yield report(planned.megabytes < MOST_MB, f"its peak memory is {planned.megabytes:.0f} MB")

    def compiling(self):
        first, second = (self.plan(self.case_study, STOWCORE_CACHE=str(self.scratch / "cache")) for _ in range(2))
        extra = first.seconds - second.seconds
        yield report(extra < MOST_COMPILING_S, f"compiling takes {extra:.1f} s and {first.megabytes:.0f} MB")
        yield report("compiling" in first.output and "compiling" not in second.output, "it says so, and only once")

    def reshuffled(self, seed):
        """The case study's trips, with its weights and types dealt out to them anew."""
        with (self.voyages / "case-study.csv").open(newline="") as file:
            rows = list(csv.DictReader(file))
        dealt = zip(random.Random(seed).sample(rows, len(rows)), rows, strict=True)
        with (self.scratch / "case-study.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(box | {"pol": trip["pol"], "pod": trip["pod"]} for box, trip in dealt)
        vessels = (self.voyages.parent / "vessels").resolve().as_posix()
        (voyage := self.scratch / "case-study.toml").write_text(
            self.case_study.read_text().replace("../vessels", vessels)
        )
        return voyage

    def quality(self, name, voyage, seed=0, *, as_in_the_paper=True):
        planned = self.plan(voyage, seed)
        *calls, last = self.judge(voyage).output.strip().splitlines()
        judged = json.loads(last)
        is_met = planned.status == (1 if not judged["feasible"] else 3 if judged["ashore"] else 0)
        is_met &= agrees(json.loads((self.out / "summary.json").read_text()), judged)
        if as_in_the_paper:
            is_met &= not judged["ashore"] and set(judged["faults"]) <= {"shear", "bending"}
            is_met &= judged["rehandles"] <= MOST_REHANDLES and judged["max_heel"] <= MOST_HEEL
            is_met &= all(" trim=0.00 " in call for call in calls if call.startswith("port="))
        figures = ", ".join(f"{key} {judged[key]}" for key in (*SHARED_FIGURES, "max_heel", "faults"))
        return report(is_met, f"{name}: exit {planned.status}, {planned.cpu_seconds:.1f} s of CPU, {figures}")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shared", type=Path, default=Path(__file__).resolve().parents[3] / "shared")
    parser.add_argument("--runs", type=int, default=3, help="timed runs, of which the fastest counts")
    parser.add_argument("--reshuffles", type=int, default=10, help="other cargoes, each planned with another seed")
    parser.add_argument("--compile", action="store_true", help="also time the first compilation")
    parser.add_argument("--large", action="store_true", help="also compare the two larger voyages with the judge")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.shared, Path(scratch))
        met = [*bench.speed(options.runs), *(bench.compiling() if options.compile else ())]
        met.append(bench.quality("case-study", bench.case_study))
        for seed in range(1, options.reshuffles + 1):
            met.append(bench.quality(f"reshuffle {seed}", bench.reshuffled(seed), seed))
        for name in ("transpacific", "asia-europe") if options.large else ():
            met.append(bench.quality(name, bench.voyages / f"{name}.toml", as_in_the_paper=False))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
