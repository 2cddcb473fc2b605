"""Which of a plan's faults a step could do something about."""

from __future__ import annotations

from stowcore import Ceiling, Supported, Violation, Workbench


def mendable(work: Workbench, *, restowing: bool = False) -> list[Violation]:
    """The violations of protected rules, less those among fixed containers that no move or ballast can change."""
    broken, movable = work.broken(), work.movable | (restowing & ~work.cargo.is_new)
    rules = {rule.name: rule for rule in work.rules}

    def can_change(violation: Violation) -> bool:
        boxes, forms = list(violation.containers), rules[violation.rule].forms
        if not boxes or movable[boxes].any():
            return True
        is_pinned = bool(work.cargo.is_new[boxes].any())
        return any((isinstance(f, Ceiling) and f.floats) or (isinstance(f, Supported) and is_pinned) for f in forms)

    return list(filter(can_change, work.violations(*broken)))
