"""Plan a real ship's real load list, and set the result beside the plan that was actually made.

    python tests/benchmarks/real_ship.py [FOLDER]

FOLDER holds oocl-beijing.staf.txt and oocl-beijing.baplie20.edi. The message names no rotation, so this uses one of
those under which the real plan has no rehandle. Both plans are measured by the same code, from positions alone.
"""

import sys
import time
from collections import Counter
from pathlib import Path

import attrs
import numpy as np

import stowcore
from stowcore.physics.cranes import CraneWork

ROTATION = ("USLGB", "TWKHH", "CNXMN", "HKHKG", "CNYTN", "CNDCB")
CRANES = 4


def measure(name, ship, boxes):
    checked = stowcore.check(ship, stowcore.Manifest(tuple(boxes), port=ROTATION[0]), rotation=ROTATION)
    slots = np.array([ship.slots.find(box.position) for box in boxes])
    pods = np.array([box.pod for box in boxes])
    work = [CraneWork.of(ship, worked, CRANES) for worked in (slots, *(slots[pods == port] for port in ROTATION[1:]))]
    ratio = sum(call.longest for call in work) / sum(call.even_share for call in work)
    faults = Counter(each.rule for each in checked.calls[0].verdict.violations if each.severity == "hard")
    print(
        f"{name:9} {len(boxes):,} stowed, {checked.rehandles} rehandles, crane ratio {ratio:.3f} over all calls "
        f"and {work[0].ratio:.3f} loading, hard faults: {dict(faults) or 'none'}"
    )
    return checked.sound


def main(folder):
    ship = stowcore.read_vessel(folder / "oocl-beijing.staf.txt")
    message = stowcore.read_manifest(folder / "oocl-beijing.baplie20.edi")
    real = [box for box in message.containers if box.pol == ROTATION[0]]
    offered = tuple(attrs.evolve(box, position=None) for box in real)
    started = time.process_time()
    plan = stowcore.plan(stowcore.Voyage(ship, tuple(stowcore.Call(port, CRANES) for port in ROTATION), offered))
    print(f"{', '.join(ROTATION)}, {CRANES} cranes each; planned in {time.process_time() - started:.1f} s of CPU")
    measure("real", ship, real)
    is_sound = measure("stowcore", ship, plan.calls[0].departure.containers())
    return 0 if is_sound and plan.exit_code == 0 else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[3] / "shared/data/real"))
