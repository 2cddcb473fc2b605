"""Proposals a second on one core under the `benchmark` ruleset, with and without five house rules.

    python -m tests.benchmarks.throughput [INSTANCE ...]

The two are timed in turn in one run, three times each, and the best time counts.
"""

import sys
import time
from pathlib import Path

import stowcore

DATA = Path(__file__).resolve().parents[3] / "shared/data/benchmark"
PROPOSALS = 1_500_000
HEAVY, REEFERS = {"weight_t": {"min": 27}}, {"running_reefer": True}
HOUSE_RULES = {
    "no-heavies-high": {"use": "keep-out", "containers": HEAVY, "slots": {"on_deck": True, "tier": {"min": 32}}},
    "reefers-inboard": {"use": "keep-out", "containers": REEFERS, "slots": {"outboard": True}},
    "reefers-a-bay": {"use": "sum-limit", "containers": REEFERS, "per": "bay", "max": 80},
    "bay-weight": {"use": "sum-limit", "sum": "weight_t", "per": "bay", "max": 9000},
    "no-heavies-on-light": {"use": "not-above", "upper": HEAVY, "lower": {"weight_t": {"max": 4}}},
}
RATES = []


class Timed:
    def run(self, work):
        started = time.perf_counter()
        made = work.anneal(stowcore.Annealing(PROPOSALS, 40, 0.5, moves={"tanks": 0}))
        RATES.append(made / (time.perf_counter() - started))


@stowcore.hookimpl
def register_steps():
    return {"timed": Timed}


def main(names):
    plugins = stowcore.Plugins.load(sys.modules[__name__])
    plain = stowcore.Ruleset.load("benchmark").layered("timing", step={"optimize": {"use": "timed"}})
    for name in names or ("VSLow1", "VSHigh1", "VMMed1", "VMHigh1", "VLLow1", "VLHigh1"):
        voyage = stowcore.assemble_voyage(DATA / f"vessel_{name[1]}.txt", [DATA / f"{name}.txt"])
        RATES.clear()
        for ruleset in (plain, plain.layered("house", HOUSE_RULES)) * 3:
            stowcore.plan(voyage, ruleset, plugins=plugins)
        bare, housed = max(RATES[0::2]), max(RATES[1::2])
        print(f"{name:8} {bare / 1e6:.2f} million a second; with the five rules {1 - housed / bare:.0%} fewer")


if __name__ == "__main__":
    main(sys.argv[1:])
