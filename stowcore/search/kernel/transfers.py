"""A random proposal as a list of containers with their new stacks.

About half of them overfill a stack. The list shows that at a fraction of the cost of drafting and measuring them.
"""

from __future__ import annotations

from stowcore.search.kernel.drafts import land, put, take_out
from stowcore.search.kernel.spots import stack_of
from stowcore.search.kernel.state import NONE, TOLERANCE, State
from stowcore.search.native import compiled, inlined

_MARGIN = 100 * TOLERANCE
"""What is nearer to a limit than this is left to the measuring."""


@compiled
def choose_capacities(state: State) -> None:
    """Those of rules that must not be worsened and that now hold: under any other, a proposal may overfill a stack."""
    state.now.in_force = 0
    for number in range(state.size.capacities):
        rule = state.capacity_rules[number]
        if rule == NONE or (state.rules[rule].is_protected and state.rules[rule].amount < TOLERANCE):
            state.now.in_force |= 1 << number


@inlined
def send(state: State, box: int, stack: int, part: int) -> None:
    """List a container, if there is one, for a stack or for the quay."""
    if box != NONE:
        transfer = state.transfers[state.now.transfers]
        transfer.box, transfer.old, transfer.new, transfer.part = box, stack_of(state.boxes[box].spot), stack, part
        state.now.transfers += 1


@inlined
def _overfills(state: State, stack: int) -> bool:
    binding = 0
    for index in range(state.now.transfers):
        transfer = state.transfers[index]
        binding |= state.binds[transfer.box] * (transfer.new == stack)
    binding &= state.now.in_force
    count = state.size.capacities
    for number in range(count):
        if binding >> number & 1:
            room = state.room[stack * count + number]
            for index in range(state.now.transfers):
                transfer = state.transfers[index]
                room -= state.needs[transfer.box * count + number] * ((transfer.new == stack) - (transfer.old == stack))
            if room < -_MARGIN:
                return True
    return False


@compiled
def have_room(state: State, stack: int, other: int) -> bool:
    """False only if measuring would refuse the listed transfers, for what they put in one of these stacks."""
    return not ((stack != NONE and _overfills(state, stack)) or (other != NONE and _overfills(state, other)))


@compiled
def deliver(state: State, height: float) -> bool:
    """Draft the listed transfers, in their order."""
    for index in range(state.now.transfers):
        take_out(state, state.transfers[index].box)
    for index in range(state.now.transfers):
        transfer = state.transfers[index]
        if transfer.new == NONE:
            land(state, transfer.box)
        elif not put(state, transfer.new, transfer.box, transfer.part, height):
            return False
    return True


@inlined
def take_room(state: State, box: int, old: int, new: int) -> None:
    """Keep the stacks' room up to date with a move between two spots."""
    count = state.size.capacities
    for number in range(count if stack_of(old) != stack_of(new) else 0):
        need = state.needs[box * count + number]
        if old != NONE:
            state.room[stack_of(old) * count + number] += need
        if new != NONE:
            state.room[stack_of(new) * count + number] -= need
