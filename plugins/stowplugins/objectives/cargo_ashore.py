from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import Ashore, CallCargo, Cargo, Floats, Form, InputError, Vessel

_HIGHEST = 999


@attrs.frozen
class CargoAshore:
    """Each container left ashore costs its priority, which is 1 unless the load list says otherwise.

    With priorities 1 and 5, five of the first are left behind before one of the second.
    """

    column: str = attrs.field(default="priority", metadata={"help": "The load list's column of priorities."})

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        yield Ashore(self._priorities(cargo) * cargo.is_new)

    def review(self, ship: Vessel, cargo: Cargo) -> Iterator[str]:
        self._priorities(cargo)  # a mistake at the last call is reported before the first is planned
        return iter(())

    def _priorities(self, cargo: Cargo) -> Floats:
        texts, which = np.unique(cargo.extra(self.column), return_inverse=True)
        values = np.array([_priority(text) for text in texts.tolist()], dtype=float)[which]
        if len(bad := np.flatnonzero(~((values > 0) & (values <= _HIGHEST)))):
            raise InputError(
                *(
                    f"{cargo[box].source or cargo[box].name}: {self.column} is {cargo[box].extra[self.column]!r}; "
                    f"give a number above 0 and up to {_HIGHEST}, or leave it empty"
                    for box in bad.tolist()
                )
            )
        return values


def _priority(text: str) -> float:
    try:
        return float(text.strip().replace(",", ".") or 1)
    except ValueError:
        return 0.0
