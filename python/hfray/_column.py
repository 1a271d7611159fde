"""An answer's values, stored by member and not by object. `src/column.rs` writes them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Rows: TypeAlias = NDArray[np.int64]

ABSENT, NULL, BOOLEAN, INTEGER, REAL, TEXT, LIST, OBJECT = range(8)

# As an index, the row after the last. It is absent in every column.
NO_ROW = -1


def _padded(values: NDArray[Any], length: int, filler: object) -> NDArray[Any]:
    if len(values) == 0:
        return np.broadcast_to(np.array(filler, values.dtype), length)
    return np.concatenate([values, np.full(length - len(values), filler, values.dtype)])


class Column:
    """The JSON values at one place in an answer, such as each ray's `mode`."""

    def __init__(self, parts: tuple[Any, ...] = (b"", b"", [], b"", None, {}), rows: int = 0) -> None:
        kinds, numbers, texts, lengths, items, members = parts
        self.kinds = _padded(np.frombuffer(kinds, np.uint8), rows + 1, ABSENT)
        self.numbers = _padded(np.frombuffer(numbers, np.float64), rows + 1, np.nan)
        self.texts = _padded(np.array(texts, object), rows + 1, None)
        self.lengths = self.starts = _padded(np.frombuffer(lengths, np.int64), rows + 1, 0)
        if items:
            self.starts = np.cumsum(self.lengths) - self.lengths
        self._items = Column(items, len(items[0])) if items else None
        self.members = {name: Column(member, rows) for name, member in members.items()}

    @property
    def items(self) -> "Column":
        """The elements of all the rows' lists, one after another."""
        return self._items or Column()

    def member(self, name: str) -> "Column":
        return self.members.get(name) or Column(rows=len(self.kinds) - 1)

    def elements(self, rows: Rows) -> Rows:
        """The rows of `items` that these rows' lists hold."""
        lengths = self.lengths[rows]
        shifts = np.repeat(self.starts[rows] - (np.cumsum(lengths) - lengths), lengths)
        elements: Rows = np.arange(len(shifts)) + shifts
        return elements

    def plain(self, row: int) -> Any:
        """One row, as `json.loads` would give it."""
        kind = self.kinds[row]
        if kind == OBJECT:
            return {name: member.plain(row) for name, member in self.members.items() if member.kinds[row] != ABSENT}
        if kind == LIST:
            return [self.items.plain(item) for item in range(self.starts[row], self.starts[row] + self.lengths[row])]
        if kind in (BOOLEAN, INTEGER, REAL):
            return {BOOLEAN: bool, INTEGER: int, REAL: float}[int(kind)](self.numbers[row])
        return self.texts[row]

    def array(self, rows: Rows, dtype: type[np.generic]) -> NDArray[Any]:
        """These rows along the first axis, and any lists along further ones.

        A missing number is NaN, which turns integers and booleans into floats. A missing text is None.
        """
        kinds = self.kinds[rows]
        if self._items and (kinds == LIST).any():
            lengths, inner = self.lengths[rows], self.items.array(self.elements(rows), dtype)
            if (lengths == lengths[0]).all():
                return inner.reshape(len(rows), lengths[0], *inner.shape[1:])
            return np.fromiter(_split(inner, lengths), object, len(rows))
        if dtype is np.object_:
            return np.fromiter(map(self.plain, rows), object, len(rows))
        is_whole = (kinds > NULL).all()
        if dtype is np.str_:
            return self.texts[rows].astype(str if is_whole else object)
        return self.numbers[rows].astype(dtype if is_whole else np.float64, copy=False)

    def arrays(self, rows: Rows, dtype: type[np.generic]) -> list[NDArray[Any]]:
        """An array for each of these rows' lists."""
        return _split(self.items.array(self.elements(rows), dtype), self.lengths[rows])


def _split(values: NDArray[Any], lengths: Rows) -> list[NDArray[Any]]:
    if len(values) == 0:
        return [values] * len(lengths)
    ends = np.cumsum(lengths).tolist()
    return [values[start:end] for start, end in zip([0, *ends], ends, strict=False)]
