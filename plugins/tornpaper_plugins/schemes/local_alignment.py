"""The paper's scheme."""

from typing import Any

from pydantic import Field, model_validator

import tornpaper as tp

from .interleaved import Interleaved

_SHORTHANDS = {"beta": ("pilot", "constraint"), "period": ("pilot",)}


class LocalAlignment(Interleaved):
    r"""Liu and Raviv's scheme: markers in the pilot, and run-length-limited data lanes.

    A run of β zeros can only be a marker, so it gives away the pilot's lane, and fragments of
    about $m\log n$ bits are placed. The rate tends to $\max_m (1-1/m)(\alpha m+1)e^{-\alpha m}$
    (Theorem 1), but slowly: at practical lengths it is behind `shomorony-vahid`. Decoding does
    not depend on the message, so the error target holds for every message.
    """

    name = "local-alignment"
    compared = (name,)

    beta: int | None = Field(
        None, ge=3, le=1024, description="Sets both the pilot's and the constraint's β."
    )
    period: int | None = Field(None, ge=6, le=65536, description="Sets the pilot's period P.")
    pilot: tp.Pilot = tp.slot("marker-de-bruijn", "The sequence in lane 0.")
    constraint: tp.Constraint = tp.slot("rll", "The constraint code of the data lanes.")
    aligner: tp.Aligner = tp.slot("marker", "What places the fragments.")

    @model_validator(mode="before")
    @classmethod
    def _share(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Hand `beta` and `period` to the slots, or read them off the slots where these agree."""
        given = dict(given)
        for key, names in _SHORTHANDS.items():
            slots = [name for name in names if hasattr(given.get(name), key)]
            if given.get(key) is None:
                values = {getattr(given[name], key) for name in slots}
                given[key] = values.pop() if len(values) == 1 else None
                continue
            if not slots:
                raise ValueError(f"{key} has no effect, as no component here takes it")
            for name in slots:
                before, given[name] = given[name], given[name].replace(**{key: given[key]})
                if getattr(before, key) not in (None, getattr(given[name], key)):
                    raise ValueError(
                        f"{key}={given[key]} contradicts {name}.{key}={getattr(before, key)}"
                    )
        return given
