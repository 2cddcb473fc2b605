"""Fill a hull with stacks: as many as fit inside the shell, and on deck under the line of sight."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from stowcore.demo.design import DOUBLE_BOTTOM_M, ROW_PITCH_M, Design
from stowcore.model.bays import Bay, Cover, Stack
from stowcore.model.size_type import HIGH_CUBE_HEIGHT_M, STANDARD_HEIGHT_M

_HALF_FORTY_M = 6.1
_COVER_T_A_SLOT = 22.0
_SIDE_STRUCTURE_M = 0.6


def bays_of(design: Design) -> Iterator[Bay]:
    for index in range(design.bays):
        on_deck, below = tuple(_on_deck(design, index)), tuple(_below(design, index))
        stacks_on = Counter(stack.hatch for stack in on_deck)
        covers = tuple(Cover(hatch, _COVER_T_A_SLOT * design.deck_tiers * count) for hatch, count in stacks_on.items())
        yield Bay(4 * index + 2, design.bay_x(index), index // 2 + 1, on_deck, below, covers=covers)


def _rows(design: Design) -> Iterator[tuple[int, float, int]]:
    """Row number, y and cover, from port to starboard. There are three covers abreast."""
    for place in range(design.rows):
        offset = place - (design.rows - 1) / 2
        hatch = 2 if abs(offset) < design.rows / 6 else 1 if offset < 0 else 3
        yield 2 * int(abs(offset) + 0.5) - (offset > 0), offset * ROW_PITCH_M, hatch


def _room_beside(design: Design, x: float, y: float, z: float) -> float:
    narrowest = design.form.half_breadth([x - _HALF_FORTY_M, x + _HALF_FORTY_M], z).min()
    return float(narrowest) - abs(y) - ROW_PITCH_M / 2


def _below(design: Design, index: int) -> Iterator[Stack]:
    x, (engine_aft, engine_fore) = design.bay_x(index), design.engine_room
    # The engine fills the lower two thirds of the hull, and the shaft runs aft of it.
    first = 2 * design.hold_tiers // 3 if engine_aft < x < engine_fore else 4 if x < engine_aft else 0
    for row, y, hatch in _rows(design):
        floors = {level: DOUBLE_BOTTOM_M + level * STANDARD_HEIGHT_M for level in range(first, design.hold_tiers)}
        levels = [level for level, z in floors.items() if _room_beside(design, x, y, z) >= _SIDE_STRUCTURE_M]
        if len(levels) > 1:
            tiers = (2 * levels[0] + 2, 2 * levels[-1] + 2)
            yield Stack(
                row,
                tiers,
                y,
                base_z=round(floors[levels[0]], 3),
                hatch=hatch,
                max_height=round(design.hold_top_z - floors[levels[0]], 3),
                max_weight_20=24.0 * len(levels),
                max_weight_40=30.5 * len(levels),
                plugs=(tiers[1] - 2, tiers[1]) if index % 6 == 5 and hatch == 2 else (),
            )


def _on_deck(design: Design, index: int) -> Iterator[Stack]:
    x = design.bay_x(index)
    sea_x = design.bow_x + min(2 * design.loa, 500)
    fall = (design.eye_z - design.max_draft) / (sea_x - design.house_x)
    sight_z = design.eye_z - fall * max(x + _HALF_FORTY_M - design.house_x, 0)
    count = min(int((sight_z - design.deck_z) / STANDARD_HEIGHT_M), design.deck_tiers)
    for row, y, hatch in _rows(design):
        if _room_beside(design, x, y, design.hold_top_z) > -0.5:  # an outboard stack may stand on pedestals
            yield Stack(
                row,
                (82, 80 + 2 * count),
                y,
                base_z=design.deck_z,
                hatch=hatch,
                max_height=round(max((count - 1) * HIGH_CUBE_HEIGHT_M, count * STANDARD_HEIGHT_M) + 0.65, 2),
                max_weight_20=90.0,
                max_weight_40=20.0 * design.deck_tiers,
                plugs=(82, 84) if 2 <= index < design.bays - 1 else (),
            )
