"""Pairs of containers that are too near each other."""

from __future__ import annotations

from stowcore.model.size_type import WIDTH_M
from stowcore.search.kernel.journal import charge
from stowcore.search.kernel.state import NONE, State
from stowcore.search.native import compiled, inlined

ANYWHERE, ABOVE, PORT, STARBOARD, AHEAD, ASTERN = range(6)


@inlined
def _too_near(state: State, spacing: int, box_a: int, slot_a: int, box_b: int, slot_b: int) -> bool:
    a, b = state.slots[slot_a], state.slots[slot_b]
    stack_a, stack_b = state.stacks[a.stack], state.stacks[b.stack]
    gap = state.distances[spacing + stack_a.on_deck + stack_b.on_deck]
    bulkheads = abs(stack_a.hold - stack_b.hold)
    ahead, to_starboard, up = b.x - a.x, stack_b.y - stack_a.y, b.tier - a.tier
    if not gap.binds or bulkheads >= gap.or_bulkheads or abs(to_starboard) - WIDTH_M >= gap.across:
        return False
    half_a, half_b = state.boxes[box_a].half_length, state.boxes[box_b].half_length
    if abs(ahead) - half_a - half_b >= gap.along and bulkheads >= gap.and_bulkheads:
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
def _conflicts(state: State, rivalry_index: int, box: int, slot: int) -> int:
    count = 0
    rivalry = state.rivalries[rivalry_index]
    for rival_index in range(rivalry.first_rival, rivalry.last_rival if slot != NONE else 0):
        rival = state.rivals[rival_index]
        for member in range(rival.first_member, rival.last_member):
            other = state.members[member]
            other_slot = state.boxes[other].slot
            if other_slot != NONE and other != box:
                count += (rival.spacing != NONE and _too_near(state, rival.spacing, box, slot, other, other_slot)) or (
                    rival.reverse_spacing != NONE
                    and _too_near(state, rival.reverse_spacing, other, other_slot, box, slot)
                )
    return count


@compiled
def shift_apart(state: State, box: int, old_slot: int, new_slot: int, changes_column: bool) -> None:
    for number in range(state.size.apart_forms):
        form = state.apart_forms[number]
        rivalry = state.apart_kinds[form.first_kind + box]
        if rivalry != NONE and (changes_column or form.by_tier):
            change = _conflicts(state, rivalry, box, new_slot) - _conflicts(state, rivalry, box, old_slot)
            charge(state, form.rule, float(change))
