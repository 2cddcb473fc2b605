"""Pairs of containers that are too near each other."""

from __future__ import annotations

from stowcore.model.size_type import WIDTH_M
from stowcore.search.kernel.journal import charge
from stowcore.search.kernel.spots import in_other_column, level_of, part_of, stack_of, x_of
from stowcore.search.kernel.state import NONE, State
from stowcore.search.native import compiled, inlined

ANYWHERE, ABOVE, PORT, STARBOARD, AHEAD, ASTERN = range(6)


@inlined
def _too_near(state: State, spacing: int, box_a: int, spot_a: int, box_b: int, spot_b: int) -> bool:
    stack_a, stack_b = state.stacks[stack_of(spot_a)], state.stacks[stack_of(spot_b)]
    gap = state.distances[spacing + stack_a.on_deck + stack_b.on_deck]
    bulkheads = abs(stack_a.hold - stack_b.hold)
    ahead, to_starboard = x_of(stack_b, part_of(spot_b)) - x_of(stack_a, part_of(spot_a)), stack_b.y - stack_a.y
    up = stack_b.first_tier - stack_a.first_tier + 2 * (level_of(spot_b) - level_of(spot_a))
    if not gap.binds or bulkheads >= gap.or_bulkheads or abs(to_starboard) - WIDTH_M >= gap.across:
        return False
    half_a, half_b = state.kinds[state.boxes[box_a].kind].half_length, state.kinds[state.boxes[box_b].kind].half_length
    if abs(ahead) - half_a - half_b >= gap.along and bulkheads >= gap.and_bulkheads:
        a, b = (
            state.columns[3 * stack_of(spot_a) + part_of(spot_a)],
            state.columns[3 * stack_of(spot_b) + part_of(spot_b)],
        )
        room_a, room_b = (a.room_ahead, b.room_astern) if ahead > 0 else (a.room_astern, b.room_ahead)
        if gap.clear_of_bulkhead == 0 or min(room_a - half_a, room_b - half_b) >= gap.clear_of_bulkhead:
            return False
    return abs(up) < 2 * gap.or_tiers and (
        gap.side == ANYWHERE
        or (gap.side == ABOVE and up > 0)
        or (gap.side == PORT and to_starboard < 0)
        or (gap.side == STARBOARD and to_starboard > 0)
        or (gap.side == AHEAD and ahead > 0)
        or (gap.side == ASTERN and ahead < 0)
    )


@compiled
def _conflicts(state: State, rivalry_index: int, box: int, spot: int) -> int:
    count = 0
    rivalry = state.rivalries[rivalry_index]
    for rival_index in range(rivalry.first_rival, rivalry.last_rival if spot != NONE else 0):
        rival = state.rivals[rival_index]
        for member in range(rival.first_member, rival.last_member):
            other = state.members[member]
            other_spot = state.boxes[other].spot
            if other_spot != NONE and other != box:
                count += (rival.spacing != NONE and _too_near(state, rival.spacing, box, spot, other, other_spot)) or (
                    rival.reverse_spacing != NONE
                    and _too_near(state, rival.reverse_spacing, other, other_spot, box, spot)
                )
    return count


@compiled
def shift_apart(state: State, box: int, old_spot: int, new_spot: int) -> None:
    for number in range(state.size.apart_forms):
        form = state.apart_forms[number]
        rivalry = state.apart_kinds[form.first_kind + box]
        if rivalry != NONE and (form.by_tier or in_other_column(old_spot, new_spot)):
            change = _conflicts(state, rivalry, box, new_spot) - _conflicts(state, rivalry, box, old_spot)
            charge(state, form.rule, float(change))
    state.boxes[box].spot = new_spot  # the next container to move must find this one where it now is
