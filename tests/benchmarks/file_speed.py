"""CPU time to read a large real BAPLIE, and to read a voyage and write its calls' tables and messages.

python tests/benchmarks/file_speed.py [DATA_FOLDER]
"""

import sys
import tempfile
import time
from pathlib import Path

import stowcore

REPORTS = ("stowage-csv", "ballast-csv", "ashore-csv", "moves-csv", "departure-edi", "instructions-edi")


def timed(name, work):
    started = time.process_time()
    result = work()
    print(f"{time.process_time() - started:6.3f} s  {name}")
    return result


def main(data):
    reports = stowcore.Plugins.load().of("report")
    timed("read 2,799 containers of BAPLIE", lambda: stowcore.read_manifest(data / "real/oocl-beijing.baplie20.edi"))
    timed("read their ship's STAF profile", lambda: stowcore.read_vessel(data / "real/oocl-beijing.staf.txt"))
    timed("read 5,195 containers of CSV", lambda: stowcore.read_manifest(data / "voyages/case-study.csv"))
    plan = stowcore.plan(stowcore.load_voyage(data / "voyages/case-study.toml"), "paper")
    with tempfile.TemporaryDirectory() as folder:
        for name in REPORTS:
            timed(f"write {name} for eight calls", lambda name=name: reports[name].cls().write(plan, Path(folder)))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[3] / "shared/data")
