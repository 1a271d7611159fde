"""What the generated classes of `hfray.answers` say of each member."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np


@dataclass(frozen=True)
class Member:
    """`dtype` is that of a value or of an array's elements. `record` names the class of any objects."""

    form: Literal["value", "array", "record", "table"]
    dtype: type[np.generic] = np.object_
    record: str = ""
    # For an array of values on a grid, the arrays beside it that are its axes.
    axes: tuple[str, ...] = ()


def members_of(record: str) -> dict[str, Member]:
    members: dict[str, Member] = class_named(record)._members
    return members


def class_named(name: str) -> Any:
    from . import answers  # It imports this module.

    return getattr(answers, name)
