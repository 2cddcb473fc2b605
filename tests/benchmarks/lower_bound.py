"""A lower bound on the Larsen-Pacino objective: no plan for an instance can cost less.

    python -m tests.benchmarks.lower_bound [INSTANCE ...]

It is a linear program that gives each stack fractions of containers. It keeps what the fixed cargo forces (room,
lengths, plugs, the weight of the box on top, overstow in stacks and across covers), the stack weights and the hull's
limits. It charges each container its least share of the costs for blocks, stacks and plugs, and leaves out the overstow
and weight order of new cargo on new cargo.
"""

import csv
import sys
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

import stowcore
from stowcore.physics.weights import section_of_bays
from stowplugins._linear_program import LinearProgram

DATA = Path(__file__).parents[3] / "shared/data/benchmark"
STANDARD_M, HIGH_CUBE_M, TIER_M, TCG_M = 2.62, 2.93, 2.61, 0.1


def height(box):
    return HIGH_CUBE_M if box.iso_type[1] == "5" else STANDARD_M


def fixed_cost(voyage):
    """The objective with nothing loaded, less the penalty for that."""
    idle = stowcore.Ruleset.load("benchmark")
    idle = idle.layered("bound", step={step.name: {"skip": True} for step in idle.steps})
    return stowcore.plan(voyage, idle).calls[0].verdict.cost - 1000 * len(voyage.offered)


def add_hull(program, voyage, loaded, row):
    """The hull's limits are linear while the displacement lies between that hydrostatic row and the one before."""
    ship, slots = voyage.vessel, voyage.vessel.slots
    fixed = np.zeros(len(ship.stacks))
    for box in voyage.arrival:
        fixed[slots.stack[slots.find(box.position)]] += box.weight_kg / 1000
    x, light, shear, bending, lift = (
        np.array([getattr(section, name) for section in ship.sections])
        for name in ("x", "lightship", "shear", "bending", "buoyancy")
    )
    table, in_section = ship.hydrostatics, section_of_bays(ship)[ship.stacks.bay_index] == np.arange(len(x))[:, None]
    low, high = table.displacement[row - 1 : row + 1]

    def limit(per_tonne, empty, least, most):
        start = empty + np.atleast_2d(per_tonne) @ fixed
        program.enter(program.rows(len(start), least - start, most - start)[:, None], loaded, per_tonne)

    limit(np.ones(len(fixed)), light.sum(), low, high)
    limit(x @ in_section, x @ light, table.min_lcg[row] * high, table.max_lcg[row] * high)
    for side in (1, -1):
        limit(side * ship.stacks.y - TCG_M, -TCG_M * light.sum(), -np.inf, 0)
    rise = (lift[:, row] - lift[:, row - 1]) / (high - low)
    net, empty = in_section - rise[:, None], light - lift[:, row - 1] - rise * (light.sum() - low)
    limit(net.cumsum(axis=0), empty.cumsum(), *shear.T)
    levers = np.maximum(x - x[:, None], 0)
    limit(levers @ net, levers @ empty, -np.inf, bending[:, 1])


def bound(voyage):
    """The least over the hydrostatic rows, from the deepest down, until what must stay ashore costs more than that."""
    ship = voyage.vessel
    empty = sum(s.lightship for s in ship.sections) + sum(box.weight_kg for box in voyage.arrival) / 1000
    rows = ship.hydrostatics.displacement
    deepest = np.searchsorted(rows, empty + sum(box.weight_kg for box in voyage.offered) / 1000)
    least = np.inf
    for row in range(min(deepest, len(rows) - 1), 0, -1):
        if least < np.inf:
            program, loaded = stack_program(voyage)
            program.enter(program.rows(1, high=rows[row] - empty), loaded, 1.0)
            if program.solve() is None or program.objective >= least:
                break
        program, loaded = stack_program(voyage)
        add_hull(program, voyage, loaded, row)
        if program.solve() is not None:
            least = min(least, program.objective)
    return fixed_cost(voyage) + 1000 * len(voyage.offered) + least


def stack_program(voyage):
    """The program without the hull, and its columns for the tonnes loaded in each stack."""
    ship, slots, stacks = voyage.vessel, voyage.vessel.slots, voyage.vessel.stacks
    held = defaultdict(list)
    for box in sorted(voyage.arrival, key=lambda box: box.position.tier):
        held[slots.stack[slots.find(box.position)]].append(box)
    in_block = defaultdict(list)
    for stack, boxes in held.items():
        in_block[stacks.block[stack]] += [int(box.pod[1:]) for box in boxes]
    kinds = Counter(
        (int(b.pod[1:]), b.size.length_ft / 40, height(b), b.weight_kg / 1000, b.reefer_temp_c is not None)
        for b in voyage.offered
    )
    port, cells, tall, tonnes, reefer = np.array(list(kinds)).T
    program = LinearProgram()
    offered = program.rows(len(kinds), high=list(kinds.values()))
    pairs = program.rows(len(ship.bays) + 1, high=0.0)
    program.enter(pairs, program.columns(1, 1.0), -1.0)
    short = sum(box.size.length_ft == 20 for box in voyage.offered)
    has_half_cell = sum(box.size.length_ft == 20 for box in voyage.arrival) != 2 * len(
        {slots.cell[slots.find(box.position)] for box in voyage.arrival if box.size.length_ft == 20}
    )
    twenties = program.rows(1, high=short - (0 if has_half_cell else short % 2))  # they go in pairs
    taken = [sum(box.size.length_ft / 40 for box in held[stack]) for stack in range(len(stacks))]
    free_cells = np.bincount(stacks.block, stacks.levels - taken)
    loaded, weighed = program.columns(len(stacks)), program.rows(len(stacks), 0.0, 0.0)
    program.enter(weighed, loaded, -1.0)
    for stack in range(len(stacks)):
        boxes, block = held[stack], stacks.block[stack]
        used = sum(box.size.length_ft / 40 for box in boxes)
        room_m = stacks.max_height[stack] - sum(height(box) * box.size.length_ft / 40 for box in boxes)
        half = used % 1  # a half-filled cell is taken to be free for any 20'
        levels = min(stacks.levels[stack] - used, (room_m - half * STANDARD_M + 1e-6) // STANDARD_M + half)
        if levels <= 0:
            continue
        top = [box for box in boxes if box.position.tier == boxes[-1].position.tier]
        bearing = [box.weight_kg / 1000 for box in top] if top and not half else [np.inf]
        fits = np.where(cells == 1, tonnes <= sum(bearing), tonnes <= max(bearing))
        fits &= (cells == 1) | (bool(half) or not top or top[0].size.length_ft == 20)
        first_out = [
            min((int(b.pod[1:]) for b in boxes if b.position.bay % 4 in (2, end)), default=99) for end in (1, 3)
        ]
        cost = 100.0 * (port > np.where(cells == 1, min(first_out), max(first_out))) * (not half)
        if stacks.on_deck[stack]:
            cost += 100 * cells * (port > min(in_block[block - 1], default=99)) * (not half)
        else:
            cost += 100 * cells * bool(in_block[block + 1]) - 0.5 * (port + 1)
        cost += 1e-4 * tonnes * (stacks.base_z[stack] + (int(used) + 0.5) * TIER_M) - 1000
        cost += (not boxes) * 10 * cells / levels
        cost += 20 * cells / free_cells[block] * ~np.isin(port, in_block[block])
        is_free = (slots.stack == stack) & (slots.part == stowcore.FULL) & (slots.level >= np.ceil(used))
        plugged = (slots.plugs[is_free] > 0)[: int(levels)]
        cost += (
            5 * cells * (plugged.cumsum() / np.arange(1, len(plugged) + 1)).min(initial=1) * (not half) * ~(reefer > 0)
        )
        cost -= 5 * cells * (reefer > 0) * plugged.any()  # at best it spares a dry box a plug
        share = program.columns(int(fits.sum()), cost[fits])
        program.enter(offered[fits], share, 1.0)
        program.enter(weighed[stack], share, tonnes[fits])
        borne = sum(box.weight_kg / 1000 * box.size.length_ft / 40 for box in boxes)
        program.enter(program.rows(1, high=max(stacks.max_weight_40[stack] - borne, 0)), share, (tonnes * cells)[fits])
        program.enter(program.rows(1, high=levels), share, cells[fits])
        high_cubes = min((room_m + 1e-6) // HIGH_CUBE_M, levels)
        program.enter(program.rows(1, high=high_cubes), share, (cells * (tall > STANDARD_M))[fits])
        if not half and high_cubes < levels:  # the whole-box mixes that fit lie under this line
            mixes = [
                (n, min(levels - n, (room_m - n * HIGH_CUBE_M + 1e-6) // STANDARD_M))
                for n in range(int(high_cubes) + 1)
            ]
            worth = levels / max(high_cubes, 1) + 1e-9
            for weight in {worth, 1 + 1 / max(high_cubes - max(n for n, s in mixes if n + s == levels), 1)}:
                limit = max(weight * n + standard for n, standard in mixes)
                program.enter(
                    program.rows(1, high=limit), share, (cells * np.where(tall > STANDARD_M, weight, 1))[fits]
                )
        has_room = (slots.stack == stack) & (slots.part == stowcore.FULL) & (slots.level >= int(used))
        program.enter(program.rows(1, high=slots.plugs[has_room].sum()), share, reefer[fits])
        program.enter(pairs[stacks.bay_index[stack] : stacks.bay_index[stack] + 2, None], share, 1.0)
        program.enter(twenties, share, cells[fits] < 1)
    return program, loaded


def main(names):
    with (DATA / "results.csv").open() as file:
        reference = {row["instance"]: float(row["reference"]) for row in csv.DictReader(file)}
    bounds = {}
    for name in names or reference:
        bounds[name] = bound(stowcore.assemble_voyage(DATA / f"vessel_{name[1]}.txt", [DATA / f"{name}.txt"]))
        print(f"{name:8} {bounds[name]:10.0f} {bounds[name] / reference[name]:.3f} of the reference", flush=True)
    print(f"{'sum':8} {sum(bounds.values()):10.0f} {sum(bounds.values()) / sum(reference[n] for n in bounds):.3f}")


if __name__ == "__main__":
    main(sys.argv[1:])
